(** On an acyclic graph the repaired bubble takes immediate dominators to immediate dominators.

    Bubble.v shows that the step opens no way around a stored dominator. Here is the converse: each way that the old graph
    had has a copy in the new one. So a dominator afterwards stands for one before, which the old attribute accounts for. *)
Require Import Cycles Bubble Nesting NestedBubble.

Section Exact.
  Context {g : graph} {D : nat -> nat} {c : nat}.
  Hypothesis is_correct : correct g D.
  Hypothesis applies : can_bubble g c = true.
  Hypothesis is_acyclic : acyclic g.
  Hypothesis is_immediate : immediate g D.

  Notation "'by_step' lemma" := (lemma _ _ _ is_correct applies) (at level 10, lemma at level 0, only parsing).
  Notation g' := (bubbled g D c).
  Notation D' := (repaired_bubble g D c).
  Notation d := (D c).
  Notation r := (new_choice g).
  Notation clone := (clone g).
  Notation alternative := (alternative g c).
  Notation inside := (@in_region g D c).
  Notation is_cloned := (@is_cloned g D c).
  Notation is_made := (@is_made g D c).
  Notation inside_live := (by_step (@region_live)).
  Notation under_d := (by_step (@region_dominated)).
  Notation d_cloned := (by_step (@d_is_cloned)).
  Notation step := (by_step (@bubble_replaces)).
  Notation is_nested := (immediate_nested is_correct is_immediate).

  Lemma c_live : live g c.
  Proof. apply (choice_spec applies). Qed.

  Lemma inside_or_not v : inside v \/ ~ inside v.
  Proof. destruct (mem_spec v (region g D c)); auto. Qed.

  Lemma made_clone s x : is_cloned x -> is_made (clone s x).
  Proof. right. eauto. Qed.

  Lemma made_r : is_made r.
  Proof. now left. Qed.

  Lemma old_is_not_made v a : live g v -> is_made a -> v <> a.
  Proof. intros ? ?%(made_is_not_old step) ->. auto. Qed.

  (** * Nothing below the choice is in the region *)

  Lemma inside_reaches_c x : inside x -> reaches g x c.
  Proof. revert x. apply (by_step (@region_induction)); eauto using reaches, reaches_trans. Qed.

  Lemma no_way_back v : In v (args g c) -> ~ reaches g v c.
  Proof. intros edge back. apply (is_acyclic v); [eauto using c_live with paths|now exists c]. Qed.

  Lemma leaves_at_c v : In v (args g c) -> ~ inside v.
  Proof. intros ?%no_way_back ?%inside_reaches_c. auto. Qed.

  Lemma c_dominates_no_clone x : is_cloned x -> ~ dominates g c x.
  Proof.
    intros [Rx ?] ?. apply (is_acyclic x); auto using inside_live.
    apply (back_to_dominator c); auto using inside_live, inside_reaches_c.
  Qed.

  Lemma parent_is_cloned u v : live g u -> In v (args g u) -> inside v -> v <> d -> is_cloned u.
  Proof. intros ? edge Rv ?. split; [now apply (by_step (@region_up) v)|]. intros ->. now apply (leaves_at_c v). Qed.

  (** * The copies of the old edges *)

  Lemma old_edge u v : live g u -> In v (args g u) -> In (redirect d r v) (args g' u).
  Proof. intros. apply (old_edge_after step); eauto. Qed.

  Lemma redirect_outside v : ~ inside v -> redirect d r v = v.
  Proof. intros outside. destruct (redirect_cases d r v) as [[-> _]|[]]; auto. destruct outside. apply d_cloned. Qed.

  Lemma redirect_d : redirect d r d = r.
  Proof. now destruct (redirect_cases d r d) as [[]|[]]. Qed.

  Lemma kept_edge u v : live g u -> In v (args g u) -> ~ inside v -> In v (args g' u).
  Proof. intros ? ? <-%redirect_outside. now apply old_edge. Qed.

  Lemma edge_from_r s : In (clone s d) (args g' r).
  Proof. rewrite (by_step (@r_args)). destruct s; simpl; auto. Qed.

  Lemma inner_edge s u v : is_cloned u -> In v (args g u) -> is_cloned v -> In (clone s v) (args g' (clone s u)).
  Proof. intros ? ? Cv. apply (by_step (@clone_args)); auto. exists v. split; left; split; auto. apply Cv. Qed.

  Lemma alternative_edge_after s u : is_cloned u -> In c (args g u) -> In (alternative s) (args g' (clone s u)).
  Proof.
    intros. apply (by_step (@clone_args)); auto. exists (alternative s).
    split; right; split; auto. apply leaves_at_c, (alternative_edge applies).
  Qed.

  Lemma outer_edge s u v : is_cloned u -> In v (args g u) -> ~ inside v -> In v (args g' (clone s u)).
  Proof.
    intros ? ? outside. apply (by_step (@clone_args)); auto. exists v. split; [left|now right].
    split; auto. intros ->. apply outside, c_in_region.
  Qed.

  (** * The copies of the old ways *)

  Definition off_side s a := forall x, is_cloned x -> clone s x <> a.

  (** From [r], all of a side can be reached without a node that is not on it. *)
  Lemma along_side s a x : off_side s a -> avoids g' a r -> is_cloned x -> avoids g' a (clone s x).
  Proof.
    intros off Ar Cx. generalize Cx. destruct Cx as [Rx _]. revert x Rx.
    apply (by_step (@entry_induction) (fun x => _ -> avoids g' a (clone s x))).
    - eauto using edge_from_r with paths.
    - intros u v Ru IH edge Rv Cv. assert (is_cloned u) by (split; auto; intros ->; now apply (leaves_at_c v)).
      eauto using inner_edge with paths.
  Qed.

  (** And so can whatever the side leads to. *)
  Lemma out_of_side s a u v : off_side s a -> avoids g' a r -> inside u -> In v (args g u) -> ~ inside v -> v <> a ->
    (u = c -> v = alternative s) -> avoids g' a v.
  Proof.
    intros off Ar Ru edge ? ? own. destruct (Nat.eq_dec u c) as [->|].
    - rewrite own in * by auto. destruct c_live as [p P].
      inversion P as [|q w ? Q into]; [now destruct (choice_spec applies) as (_ & [] & _)|].
      assert (is_cloned w). { apply (parent_is_cloned w c); [now exists q|auto..].
      apply not_eq_sym, (by_step (@destination)). }
      eauto using along_side, alternative_edge_after with paths.
    - assert (is_cloned u) by now split. eauto using along_side, outer_edge with paths.
  Qed.

  (** An old way that avoids [b] gives a new one that avoids [a], if each of its ways out of the region does. *)
  Lemma copied_way a b :
    (forall v, live g v -> v <> b -> v <> a) -> (d <> b -> r <> a) ->
    (forall u v, inside u -> avoids g b u -> In v (args g u) -> ~ inside v -> v <> b -> avoids g' a r -> avoids g' a v) ->
    forall v, avoids g b v -> (inside v -> avoids g' a r) /\ (~ inside v -> avoids g' a v).
  Proof.
    intros old new leave. apply avoids_induction.
    - intros differ. split.
      + intros E%under_d%dominates_root. replace r with (root g') by (simpl; rewrite <- E; apply redirect_d).
        apply avoids_root. simpl. rewrite <- E, redirect_d. apply not_eq_sym, new. congruence.
      + intros E%redirect_outside. rewrite <- E. apply (avoids_root g'). simpl. rewrite E. apply not_eq_sym. auto with paths.
    - intros u v Au [within without] edge differ. pose proof (avoids_live _ _ _ Au) as Lu.
      destruct (inside_or_not u) as [Ru|outside]; split; eauto.
      + intros Rv. destruct (Nat.eq_dec v d) as [->|]; [|destruct outside; now apply (by_step (@region_up) v)].
        apply (avoids_edge g' a u); auto. rewrite <- redirect_d at 1. now apply old_edge.
      + intros. apply (avoids_edge g' a u); eauto using kept_edge with paths.
  Qed.

  Lemma side_of_edge u v : In v (args g u) -> exists s, u = c -> v = alternative s.
  Proof.
    destruct (Nat.eq_dec u c) as [->|]; [|now exists Left].
    destruct (choice_spec applies) as (_ & _ & -> & _). intros [<-|[<-|[]]]; eauto.
  Qed.

  (** * An old node that dominates afterwards *)

  Section OldNode.
    Context {a} (La : live g a) (a_outside : ~ inside a).

    Lemma old_off_side s : off_side s a.
    Proof. intros x ?. apply not_eq_sym, old_is_not_made; auto using made_clone. Qed.

    Lemma old_way v : avoids g a v -> (inside v -> avoids g' a r) /\ (~ inside v -> avoids g' a v).
    Proof.
      apply copied_way; auto using not_eq_sym, old_is_not_made, made_r.
      intros u w ? _ edge ? ? ?. destruct (side_of_edge u w edge) as [s ?].
      apply (out_of_side s a u); auto using old_off_side.
    Qed.

    Lemma old_is_clear : @is_clear g d inside a.
    Proof. repeat split; auto. intros ->. apply a_outside, d_cloned. Qed.

    Lemma over_region x : inside x -> dominates g a x -> dominates g a d.
    Proof. rewrite !dominates_iff. eauto using (inside_reached step). Qed.

    Lemma old_over_r : dominates g' a r -> dominates g a d.
    Proof. rewrite !dominates_iff. intros over [A _]%old_way. apply over, A, d_cloned. Qed.

    Lemma old_over_made n : dominates g a d -> is_made n -> dominates g' a n.
    Proof. auto using (dominates_made step), old_is_clear. Qed.

    Lemma old_is_accounted_for n : live g' n -> a <> n -> dominates g' a n -> dominates g' a (D' n).
    Proof.
      intros Ln differ over. destruct (by_step (@survivors) n Ln) as [[->|(s & x & Cx & ->)]|[Lg outside]].
      - apply old_over_r in over. destruct (by_step (@destination)) as [Ld _], old_is_clear as (_ & ? & _).
        unfold repaired_bubble. rewrite Nat.eqb_refl. apply (still_dominates step); auto using old_is_clear.
        apply (stored is_correct); auto. intros E. rewrite E in *. now apply dominates_root in over.
      - assert (dominates g a d).
        { apply old_over_r. rewrite dominates_iff in *. auto using along_side, old_off_side. }
        destruct (stores_clone is_correct applies is_nested s x Cx) as [[_ ->]|[_ [[_ ->]|[? ->]]]];
          auto using old_over_made, made_r, made_clone, d_cloned.
      - assert (before : dominates g a n) by (rewrite dominates_iff in *; intros [_ ?]%old_way; auto).
        destruct (stores_old (c := c) is_correct n Lg) as [(s & [-> _] & ->)|[[? ->]|[_ ->]]].
        + apply old_over_made; auto using made_clone, d_cloned. apply (over_region c); [apply c_in_region|].
          eapply dominates_parent; eauto using (alternative_edge applies).
        + apply old_over_made; eauto using made_r, over_region.
        + apply (still_dominates step); auto using old_is_clear.
          apply (stored is_correct); auto. intros ->. now apply dominates_root in before.
    Qed.
  End OldNode.

  (** * The new choice *)

  Lemma under_r n : ~ inside n -> dominates g' r n -> dominates g d n.
  Proof.
    rewrite !dominates_iff. intros outside over A. apply over, (copied_way r d); auto using old_is_not_made, made_r.
    intros u v ?%under_d%dominates_iff. tauto.
  Qed.

  Lemma d_over_stored n : live g n -> ~ inside n -> dominates g' r n -> dominates g d (D n).
  Proof. intros ? outside ?. apply is_immediate; auto using under_r. intros <-. apply outside, d_cloned. Qed.

  Lemma r_is_accounted_for n : live g' n -> r <> n -> dominates g' r n -> dominates g' r (D' n).
  Proof.
    intros Ln ? ?. apply (new_dominates step). destruct (by_step (@survivors) n Ln) as [[->|(s & x & Cx & ->)]|[Lg outside]].
    - tauto.
    - destruct (stores_clone is_correct applies is_nested s x Cx) as [[_ ->]|[_ [[_ ->]|[? ->]]]];
        auto using made_r, made_clone, d_cloned.
    - destruct (stores_old (c := c) is_correct n Lg) as [(s & _ & ->)|[[_ ->]|[_ ->]]];
        auto using made_r, made_clone, d_cloned, d_over_stored.
  Qed.

  (** * A clone *)

  Section Clone.
    Context {t : side} {y} (Cy : is_cloned y).
    Notation a := (clone t y).
    Hypothesis Ar : avoids g' a r.

    Lemma old_is_no_clone v : live g v -> v <> a.
    Proof. auto using old_is_not_made, made_clone. Qed.

    Lemma other_side s : s <> t -> off_side s a.
    Proof. now intros ? x ? []%(by_step (@clone_injective)). Qed.

    Lemma on_own_side x : is_cloned x -> dominates g' a (clone t x) -> dominates g y x.
    Proof.
      rewrite !dominates_iff. intros Cx over A. apply over. clear over. revert x A Cx.
      assert (apart : forall x, is_cloned x -> x <> y -> clone t x <> a) by now intros ? ? ? []%(by_step (@clone_injective)).
      assert (top : d <> y -> avoids g' a (clone t d)) by eauto using edge_from_r, d_cloned with paths.
      apply (avoids_induction g y (fun x => _ -> avoids g' a (clone t x))).
      - intros ? [E%under_d%dominates_root _]. rewrite <- E in *. auto.
      - intros u v Au IH edge ? Cv. destruct (Nat.eq_dec v d) as [->|]; auto.
        assert (is_cloned u) by (apply (parent_is_cloned u v); eauto with paths; apply Cv).
        eauto using inner_edge with paths.
    Qed.

    Lemma only_d_over_d : dominates g y d -> y = d.
    Proof. destruct Cy. intros. apply (dominates_antisym g); auto using inside_live, under_d. Qed.

    Lemma clone_over_clone s x :
      is_cloned x -> a <> clone s x -> dominates g' a (clone s x) -> dominates g' a (D' (clone s x)).
    Proof.
      intros Cx differ over. assert (s = t) as ->.
      { rewrite dominates_iff in over. destruct s, t eqn:E; auto; destruct over; rewrite <- E in *; apply along_side; auto;
          apply other_side; congruence. }
      apply on_own_side in over; auto. assert (y <> x) by congruence. pose proof (inside_live x (proj1 Cx)).
      destruct (stores_clone is_correct applies is_nested t x Cx) as [[-> _]|[? [[E _]|[? ->]]]].
      - now rewrite (only_d_over_d over) in differ.
      - destruct (c_dominates_no_clone x Cx). rewrite <- E.
        apply (stored is_correct); [apply inside_live, Cx|now apply (by_step (@cloned_inner))].
      - apply (by_step (@clone_dominates)); auto.
    Qed.

    (** A clone that dominates its side's alternative dominates each parent of the choice, and so is the clone of [d]. *)
    Lemma over_alternative s : dominates g' a (alternative s) -> a = clone s d.
    Proof.
      intros over. pose proof (alternative_edge applies s) as edge.
      assert (alternative s <> a) by (apply old_is_no_clone; eauto using c_live with paths).
      assert (s = t) as ->.
      { assert (s = t \/ s <> t) as [|] by (destruct s, t; auto; now right); auto.
        apply dominates_iff in over. destruct over. apply (out_of_side s a c); auto using other_side, leaves_at_c.
        apply c_in_region. }
      f_equal. apply only_d_over_d, is_immediate; [apply c_live|apply Cy|].
      apply dominates_by_parents; [apply (choice_spec applies)|]. intros u Lu into.
      assert (is_cloned u). { apply (parent_is_cloned u c); auto. apply c_in_region.
      apply not_eq_sym, (by_step (@destination)). }
      apply on_own_side; eauto using dominates_parent, alternative_edge_after.
    Qed.

    (** The other side leads to all that the old graph reached without this side's alternative. *)
    Lemma by_other_side : exists s, s <> t /\ forall v, avoids g (alternative t) v -> ~ inside v -> avoids g' a v.
    Proof.
      set (s := if t then Right else Left). assert (s <> t) by (subst s; now destruct t). exists s. split; auto.
      intros v A. apply (copied_way a (alternative t)); auto using old_is_no_clone.
      - intros _. apply not_eq_sym, (by_step (@clone_is_new)), Cy.
      - intros u w Ru _ edge ? ? _. apply (out_of_side s a u);
          eauto using other_side, old_is_no_clone, inside_live with paths.
        intros ->. destruct (side_of_edge c w edge) as [z E]. rewrite E in * by auto. subst s. now destruct z, t.
    Qed.

    (** So a node that stores one of the region is dominated by a clone only if it is an alternative with no other way in. *)
    Lemma over_shared n :
      live g n -> ~ inside n -> inside (D n) -> dominates g' a n -> n = alternative t /\ one_edge_in g n = true.
    Proof.
      intros Ln outside above over. destruct by_other_side as (s & ? & around).
      pose proof (alternative_edge applies t) as edge.
      assert (through : forall v, ~ inside v -> dominates g' a v -> dominates g (alternative t) v).
      { intros v ?. rewrite !dominates_iff. auto. }
      assert (n = alternative t) as ->.
      { destruct (Nat.eq_dec (alternative t) n); auto. destruct (no_way_back _ edge).
        apply (reaches_trans _ (D n)); auto using inside_reaches_c, dominator_reaches, inside_live. }
      split; auto. apply (by_step (@alternative_one_edge)). split.
      - intros same. replace (alternative t) with (alternative s) in over by (destruct s, t; congruence).
        apply (other_side s) with (x := d); auto using d_cloned. symmetry. now apply over_alternative.
      - intros w. split; [|intros ->; auto using c_live]. intros [Lw into].
        destruct (Nat.eq_dec w c); auto. exfalso. destruct (inside_or_not w).
        + apply dominates_iff in over. apply over, (out_of_side s a w); auto using other_side, old_is_no_clone. tauto.
        + apply (is_acyclic _ Ln). exists w. split; auto.
          apply dominator_reaches, through; eauto using dominates_parent, kept_edge, old_is_no_clone.
    Qed.

    (** Below a node that hangs off the region, the graph is as it was. *)
    Lemma from_outside m n : ~ inside m -> dominates g d m -> avoids g' a m -> live g n -> dominates g m n ->
      ~ inside n /\ avoids g' a n.
    Proof.
      intros outside under Am. revert n. apply (live_induction g (fun n => _ -> ~ inside n /\ avoids g' a n)).
      - now intros <-%dominates_root.
      - intros u v Lu IH edge over. destruct (Nat.eq_dec v m) as [->|]; auto.
        destruct IH as [u_outside ?]; [eauto using dominates_parent|].
        assert (~ inside v).
        { intros Rv. destruct (Nat.eq_dec v d) as [->|]; [|now apply u_outside, (by_step (@region_up) v)].
          enough (d = m) by auto. apply (dominates_antisym g); auto using inside_live. }
        split; auto. apply (avoids_edge g' a u); eauto using kept_edge, old_is_no_clone with paths.
    Qed.

    Lemma clone_over_old n : live g n -> ~ inside n -> dominates g' a n -> dominates g' a (D' n).
    Proof.
      intros Ln outside over. pose proof (live_below is_correct n Ln). unfold repaired_bubble.
      rewrite (proj2 (Nat.eqb_neq n r)), leb_correct_conv by (unfold new_choice; lia).
      assert (owned : forall s, (n =? alternative s) && one_edge_in g n = true -> dominates g' a (clone s d)).
      { intros s [->%Nat.eqb_eq _]%andb_true_iff. rewrite <- (over_alternative s over). apply dominates_refl. }
      destruct ((n =? alternative Left) && _) eqn:left; auto. destruct ((n =? alternative Right) && _) eqn:right; auto.
      destruct (mem_spec (D n) (region g D c)) as [above|above].
      - destruct (over_shared n) as [E%Nat.eqb_eq one]; auto. rewrite one, andb_true_r in *. destruct t; congruence.
      - assert (under : dominates g' r n) by (apply (dominates_trans _ _ a); auto using (new_dominates step), made_clone).
        rewrite dominates_iff in over |- *. intros A. apply over, (from_outside (D n)); auto using d_over_stored.
        apply (stored is_correct); auto. intros ->. apply under_r, dominates_root in under; auto.
        apply outside. rewrite <- under. apply d_cloned.
    Qed.
  End Clone.

  Lemma clone_is_accounted_for t y n : is_cloned y -> live g' n -> clone t y <> n ->
    dominates g' (clone t y) n -> dominates g' (clone t y) (D' n).
  Proof.
    intros Cy Ln differ over. assert (below : ~ dominates g' (clone t y) r).
    { intros ?. destruct (by_step (@clone_is_new) t y Cy) as [[] _]. apply (dominates_antisym g');
        eauto using dominator_live, (new_dominates step), made_clone. }
    apply dominates_iff. intros A. apply below, dominates_iff. intros Ar. revert A. apply dominates_iff.
    destruct (by_step (@survivors) n Ln) as [[->|(s & x & Cx & ->)]|[]];
      [tauto|now apply clone_over_clone|now apply clone_over_old].
  Qed.

  Lemma bubble_immediate : immediate g' D'.
  Proof.
    intros a n Ln differ over. destruct (by_step (@survivors) a) as [[->|(t & y & ? & ->)]|[]];
      eauto using dominator_live, r_is_accounted_for, clone_is_accounted_for, old_is_accounted_for.
  Qed.
End Exact.
