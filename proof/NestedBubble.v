(** A nested attribute has no loose dominator on the path, and the repaired bubble keeps it nested. *)
Require Import Bubble Nesting.

Section Nested.
  Context {g : graph} {D : nat -> nat} {c : nat}.
  Hypothesis is_correct : correct g D.
  Hypothesis applies : can_bubble g c = true.
  Hypothesis is_nested : nested g D.

  Notation "'by_step' lemma" := (lemma _ _ _ is_correct applies) (at level 10, lemma at level 0, only parsing).
  Notation g' := (bubbled g D c).
  Notation D' := (repaired_bubble g D c).
  Notation d := (D c).
  Notation r := (new_choice g).
  Notation clone := (clone g).
  Notation inside := (@in_region g D c).
  Notation is_cloned := (@is_cloned g D c).
  Notation inside_live := (by_step (@region_live)).
  Notation d_cloned := (by_step (@d_is_cloned)).

  (** * The region in the tree *)

  Lemma region_under_d x : inside x -> ancestor g D d x.
  Proof.
    revert x. apply (by_step (@region_induction)); [apply ancestor_stored, (choice_spec applies)|].
    intros v u _ ? ? ? ?. apply (entered_at_top d u v); auto.
  Qed.

  Lemma between a x : inside x -> dominates g a x -> dominates g d a -> inside a.
  Proof.
    intros Rx ax da. revert x Rx ax. apply (by_step (@entry_induction) (fun x => _ -> inside a)).
    - intros Rd ad. rewrite <- (dominates_antisym g d a); auto using inside_live.
    - intros u v _ ? ? ? ?. destruct (Nat.eq_dec v a) as [<-|]; eauto using dominates_parent.
  Qed.

  Lemma stored_inside x : inside x -> x <> d -> x <> root g /\ inside (D x).
  Proof.
    intros Rx ?. destruct (ancestor_proper d x (region_under_d x Rx)) as [inner A]; auto.
    destruct (stored is_correct x (inside_live x Rx) inner) as (? & _ & ?).
    split; auto. apply (between _ x); auto. now apply (ancestor_dominates is_correct).
  Qed.

  Lemma nothing_is_loose : ~ meets_loose_dominator g D c.
  Proof. intros (x & ? & ? & loose). now apply loose, stored_inside. Qed.

  Lemma above_region a x : ancestor g D a x -> inside x -> ~ inside a -> d <> root g /\ ancestor g D a (D d).
  Proof.
    induction 1 as [|x ? ? IH]; [tauto|]. intros Rx ?.
    destruct (Nat.eq_dec x d) as [->|]; auto. apply IH; auto. now apply stored_inside.
  Qed.

  Lemma stored_by_d : d <> root g -> live g (D d) /\ ~ inside (D d) /\ dominates g (D d) d.
  Proof.
    intros inner. destruct (by_step (@destination)) as [Ld _]. destruct (stored is_correct d Ld inner) as (? & _ & ?).
    repeat split; auto. intros below%(by_step (@region_dominated)). now apply (stored_is_above is_correct d (D d)).
  Qed.

  (** * What the new attribute is *)

  Definition is_owned s n := n = alternative g c s /\ one_edge_in g n = true.

  Lemma stores_old n : live g n ->
    (exists s, is_owned s n /\ D' n = clone s d) \/ inside (D n) /\ D' n = r \/ ~ inside (D n) /\ D' n = D n.
  Proof.
    intros ?%(live_below is_correct). unfold repaired_bubble, is_owned.
    rewrite (proj2 (Nat.eqb_neq n r)), leb_correct_conv by (unfold new_choice; lia).
    destruct ((n =? alternative g c Left) && _) eqn:L; [apply andb_true_iff in L as [?%Nat.eqb_eq ?]; eauto|].
    destruct ((n =? alternative g c Right) && _) eqn:R; [apply andb_true_iff in R as [?%Nat.eqb_eq ?]; eauto|].
    destruct (mem_spec (D n) (region g D c)); auto.
  Qed.

  Lemma stores_clone s x : is_cloned x ->
    x = d /\ D' (clone s x) = r
    \/ x <> d /\ (D x = c /\ D' (clone s x) = clone s d \/ is_cloned (D x) /\ D' (clone s x) = clone s (D x)).
  Proof.
    intros Cx. pose proof (by_step (@cloned_below) x Cx). destruct (clone_range (g := g) s x); auto. unfold repaired_bubble.
    rewrite (proj2 (Nat.eqb_neq _ r)), leb_correct, side_of_clone, original_of_clone by lia.
    destruct (Nat.eqb_spec x d); auto. right. destruct (stored_inside x) as [_ RD]; [apply Cx|auto|].
    rewrite (proj2 (mem_true _ _) RD). destruct (Nat.eqb_spec (D x) c); simpl; unfold Bubble.is_cloned; auto.
  Qed.

  Lemma stays_inner n : live g n -> n <> root g -> n <> root g'.
  Proof.
    intros Ln ?. simpl. destruct (redirect_cases d r (root g)) as [[_ ->]|[_ ->]]; auto. intros ->. now apply (r_is_new is_correct).
  Qed.

  Lemma r_under : d <> root g -> ancestor g' D' (D d) r.
  Proof.
    intros ?. apply ancestor_up; [|unfold repaired_bubble at 2; rewrite Nat.eqb_refl; constructor].
    simpl. destruct (redirect_cases d r (root g)) as [[]|[_ ->]]; [congruence|].
    intros E. apply (r_is_new is_correct). rewrite E. apply live_root.
  Qed.

  (** * Ancestors that stay *)

  Lemma clone_ancestor s a x : is_cloned a -> ancestor g D a x -> is_cloned x -> ancestor g' D' (clone s a) (clone s x).
  Proof.
    intros [Ra ?]. assert (top : ancestor g D a d -> a = d).
    { intros. apply (ancestor_antisym is_correct); auto using inside_live, region_under_d. }
    induction 1 as [|x inner A IH]; [constructor|]. intros Cx.
    destruct (stores_clone s x Cx) as [[-> _]|[_ E]]; [rewrite top; now constructor|].
    apply ancestor_up; [now apply not_eq_sym, (by_step (@root_is_no_clone))|]. destruct E as [[E ->]|[? ->]]; auto.
    rewrite E in A. rewrite top; [constructor|now apply ancestor_proper].
  Qed.

  Lemma clone_under_top s x : is_cloned x -> ancestor g' D' (clone s d) (clone s x).
  Proof. intros Cx. apply clone_ancestor; auto using d_cloned. apply region_under_d, Cx. Qed.

  Lemma clone_under_r s x : is_cloned x -> ancestor g' D' r (clone s x).
  Proof.
    intros Cx. apply (ancestor_trans _ (clone s d)), clone_under_top, Cx.
    destruct (stores_clone s d d_cloned) as [[_ E]|[]]; [|tauto].
    apply ancestor_up; [apply not_eq_sym, (by_step (@root_is_no_clone)), d_cloned|]. rewrite E. constructor.
  Qed.

  Lemma owned_parent s n w : is_owned s n -> live g w -> In n (args g w) -> w = c.
  Proof. intros [-> [_ sole]%(by_step (@alternative_one_edge))] ? ?. now apply sole. Qed.

  Lemma r_is_ancestor n : ancestor g D d n -> live g n -> ~ inside n -> ancestor g' D' r n.
  Proof.
    induction 1 as [|n inner A IH]; intros Ln outside; [destruct outside; apply d_cloned|].
    apply ancestor_up; auto using stays_inner.
    destruct (stores_old n Ln) as [(s & _ & ->)|[[_ ->]|[? ->]]]; auto using clone_under_r, d_cloned with paths.
    apply IH; auto. now apply (stored is_correct).
  Qed.

  Lemma stays_ancestor a n : ~ inside a -> live g n -> ~ inside n -> ancestor g D a n -> ancestor g' D' a n.
  Proof.
    intros away. revert n. apply (dominator_induction g (fun n => ~ inside n -> _ -> ancestor g' D' a n)).
    intros n Ln IH outside A. destruct (Nat.eq_dec a n) as [->|differ]; [constructor|].
    destruct (ancestor_proper a n A differ) as [inner up], (stored is_correct n Ln inner) as (_ & ? & ?).
    assert (through : forall x, inside x -> dominates g x n -> ancestor g D a x -> ancestor g' D' a r).
    { intros x Rx ? ax. destruct (above_region a x) as [d_inner ?]; auto. destruct (stored_by_d d_inner) as (_ & ? & ?).
      assert (dn : dominates g d n) by eauto using dominates_trans, (by_step (@region_dominated)).
      apply (ancestor_trans _ (D d)), r_under, d_inner. apply IH; eauto using dominates_trans.
      apply (stored_is_above is_correct); auto. apply (by_step (@destination)). }
    apply ancestor_up; auto using stays_inner. destruct (stores_old n Ln) as [(s & owned & ->)|[[? ->]|[? ->]]]; eauto.
    apply (ancestor_trans _ r), clone_under_r, d_cloned. apply (through c); [apply c_in_region| |].
    - apply dominates_by_parents; auto. intros w ? ?. rewrite (owned_parent s n w); auto with paths.
    - destruct owned as [-> _]. eapply entered_at_top; eauto using (alternative_edge applies). apply (choice_spec applies).
  Qed.

  Lemma leads_under s x w : is_cloned x -> @leads g c s x w -> w <> root g -> D w <> c -> ancestor g D (D w) x.
  Proof.
    intros [Rx _] [[]|[? ->]] ? ?; auto using inside_live. apply (ancestor_trans _ d), region_under_d, Rx.
    apply ancestor_proper; auto. apply is_nested; auto using (alternative_edge applies). apply (choice_spec applies).
  Qed.

  (** * Each kind of edge *)

  Lemma shared_edge s x w : is_cloned x -> @leads g c s x w -> w <> root g -> ancestor g' D' (D' w) (clone s x).
  Proof.
    intros Cx L inner. pose proof (by_step (@leads_live) s x w Cx L) as Lw.
    destruct (stores_old w Lw) as [(t & owned & ->)|[[_ ->]|[outside ->]]]; [|now apply clone_under_r|].
    - replace t with s; [now apply clone_under_top|]. destruct L as [[]|[_ E]].
      + destruct Cx as [? []]. apply (owned_parent t w); auto using inside_live.
      + destruct owned as [-> [? _]%(by_step (@alternative_one_edge))]. destruct s, t; congruence.
    - destruct (above_region (D w) x) as [d_inner ?]; auto; [|apply Cx|].
      { apply (leads_under s); auto. intros E. rewrite E in outside. apply outside, c_in_region. }
      destruct (stored_by_d d_inner) as (? & ? & _).
      apply (ancestor_trans _ r), clone_under_r, Cx. apply (ancestor_trans _ (D d)); auto using r_under, stays_ancestor.
  Qed.

  Lemma bubble_nested : nested g' D'.
  Proof.
    pose proof (by_step (@bubble_replaces)) as step.
    assert (old : forall v, ~ inside v -> v <> root g' -> v <> root g).
    { intros v outside. apply (old_inner step). intros ->. apply outside, d_cloned. }
    intros u v L' E%(by_step (@live_edge_cases)) inner; auto. destruct E as [u Lu ? edge|u v Lu outside edge ?|s|s x w Cx L Cw|].
    - apply (new_inner step) in inner. unfold repaired_bubble at 2. rewrite Nat.eqb_refl.
      apply stays_ancestor; auto. now apply stored_by_d.
    - destruct (stores_old v) as [(s & owned & _)|[[? ->]|[? ->]]]; eauto using stays_ancestor with paths.
      + destruct outside. rewrite (owned_parent s v u); auto. apply c_in_region.
      + apply r_is_ancestor; auto. apply (ancestor_trans _ (D v)); auto using region_under_d.
    - destruct (stores_clone s d d_cloned) as [[_ ->]|[]]; [constructor|tauto].
    - destruct (stores_clone s w Cw) as [[_ ->]|[? [[_ ->]|[CD ->]]]]; auto using clone_under_r, clone_under_top.
      apply clone_ancestor; auto. apply (leads_under s); auto; [now apply (by_step (@cloned_inner))|apply CD].
    - apply shared_edge; auto.
  Qed.
End Nested.
