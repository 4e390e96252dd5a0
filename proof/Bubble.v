(** Proposition 2, for the repaired rule. *)
Require Export Replace.

Section Bubble.
  Context {g : graph} {D : nat -> nat} {c : nat}.
  Hypothesis is_correct : correct g D.
  Hypothesis applies : can_bubble g c = true.

  Notation g' := (bubbled g D c).
  Notation d := (D c).
  Notation r := (new_choice g).
  Notation clone := (clone g).
  Notation alternative := (alternative g c).
  Definition in_region v := In v (region g D c).
  Definition is_cloned x := in_region x /\ x <> c.
  Definition is_made v := v = r \/ exists s x, is_cloned x /\ v = clone s x.

  Lemma choice_spec : live g c /\ c <> root g /\ args g c = [alternative Left; alternative Right] /\ ~ In c (args g c).
  Proof.
    unfold can_bubble in applies. rewrite !andb_true_iff, !negb_true_iff, Nat.eqb_neq, !Nat.eqb_eq, mem_true in applies.
    destruct applies as [[[[? ?] _] two] ?]. repeat split; auto using nodes_live.
    - unfold Spec.alternative. now destruct (args g c) as [|? [|? []]].
    - now destruct (mem_spec c (args g c)).
  Qed.

  Lemma alternative_edge s : In (alternative s) (args g c).
  Proof. destruct choice_spec as (_ & _ & -> & _). destruct s; simpl; auto. Qed.

  Lemma destination : live g d /\ d <> c /\ dominates g d c.
  Proof. apply (stored is_correct); apply choice_spec. Qed.

  (** * The region *)

  Lemma c_in_region : in_region c.
  Proof. apply close_keeps. now left. Qed.

  Lemma leads_up v u : In u (if v =? d then [] else parents g v) <-> v <> d /\ live g u /\ In v (args g u).
  Proof. destruct (Nat.eqb_spec v d); [simpl|rewrite parents_spec by apply is_correct]; tauto. Qed.

  Lemma region_live v : in_region v -> live g v.
  Proof. apply close_least; [intros ? ? _ ?%leads_up; tauto|]. intros ? [<-|[]]. apply choice_spec. Qed.

  Lemma region_below v : in_region v -> v < size g.
  Proof. intros. now apply (live_below is_correct), region_live. Qed.

  Lemma region_up v u : in_region v -> v <> d -> live g u -> In v (args g u) -> in_region u.
  Proof. intros H ? ? ?. apply (close_spec _ _ _ region_below v); auto. now apply leads_up. Qed.

  Lemma region_induction (P : nat -> Prop) :
    P c -> (forall v u, in_region v -> P v -> v <> d -> live g u -> In v (args g u) -> P u) -> forall v, in_region v -> P v.
  Proof.
    intros base step v H. enough (in_region v /\ P v) by tauto. revert v H. apply close_least.
    - intros v u [] (? & ? & ?)%leads_up. eauto using region_up.
    - intros v [<-|[]]. auto using c_in_region.
  Qed.

  Lemma region_dominated v : in_region v -> dominates g d v.
  Proof. revert v. apply region_induction; [apply destination|eauto using dominates_parent]. Qed.

  (** A path enters the region only at [d]. *)
  Lemma entry_induction (P : nat -> Prop) :
    (in_region d -> P d) -> (forall u v, in_region u -> P u -> In v (args g u) -> in_region v -> P v) ->
    forall v, in_region v -> P v.
  Proof.
    intros base step v H. generalize H. apply region_live in H. revert v H. apply (live_induction g (fun v => _ -> P v)).
    - intros H. rewrite <- (dominates_root g d) in *; auto using region_dominated.
      all: apply region_dominated; assumption.
    - intros u v ? ? ? ?. destruct (Nat.eq_dec v d) as [->|]; auto. apply (step u); eauto using region_up.
  Qed.

  Lemma d_is_cloned : is_cloned d.
  Proof. split; [|apply destination]. apply (entry_induction (fun _ => in_region d)) with (v := c); auto using c_in_region. Qed.

  Lemma cloned_below x : is_cloned x -> x < size g.
  Proof. intros []. now apply region_below. Qed.

  (** * The numbers of the made nodes *)

  Lemma clone_range s x : x < size g -> size g <= clone s x < r.
  Proof. unfold new_choice. destruct s; simpl; lia. Qed.

  Lemma side_of_clone s x : x < size g -> side_of g (clone s x) = s.
  Proof. unfold side_of. destruct (Nat.ltb_spec (clone s x) (2 * size g)), s; simpl in *; auto; lia. Qed.

  Lemma original_of_clone s x : x < size g -> original g (clone s x) = x.
  Proof. intros. unfold original. rewrite side_of_clone by auto. destruct s; simpl; lia. Qed.

  Lemma clone_injective s t x y : is_cloned x -> is_cloned y -> clone s x = clone t y -> s = t /\ x = y.
  Proof. intros ?%cloned_below ?%cloned_below. destruct s, t; simpl; split; auto; lia. Qed.

  Lemma clone_is_new s x : is_cloned x -> clone s x <> r /\ ~ live g (clone s x).
  Proof. intros ?%cloned_below%(clone_range s). split; [|intros ?%(live_below is_correct)]; lia. Qed.

  Lemma r_is_new : ~ live g r.
  Proof. intros ?%(live_below is_correct). unfold new_choice in *. lia. Qed.

  Lemma clone_is_kept s x : is_cloned x -> redirect d r (clone s x) = clone s x.
  Proof.
    intros [_ new]%(clone_is_new s). destruct (redirect_cases d r (clone s x)) as [[E _]|[]]; auto.
    destruct new. rewrite E. apply destination.
  Qed.

  (** * The edges of the made nodes *)

  (** On side [s], an edge of [x] leads to [w], or to its clone if it has one. *)
  Definition leads s x w := In w (args g x) /\ w <> c \/ In c (args g x) /\ w = alternative s.
  Definition stands_for s w v := is_cloned w /\ v = clone s w \/ ~ in_region w /\ v = w.

  Lemma r_args : args g' r = [clone Left d; clone Right d].
  Proof.
    unfold bubbled. rewrite replace_made_args, Nat.eqb_refl by (unfold new_choice; lia).
    cbn [map]. now rewrite !clone_is_kept by apply d_is_cloned.
  Qed.

  Lemma leads_spec s x w : leads s x w <-> exists v, In v (args g x) /\ w = if v =? c then alternative s else v.
  Proof.
    split.
    - intros [[? differ%Nat.eqb_neq]|[? ->]]; eexists; split; eauto; now rewrite ?differ, ?Nat.eqb_refl.
    - intros (v & ? & ->). unfold leads. destruct (Nat.eqb_spec v c) as [->|]; auto.
  Qed.

  Lemma leads_past_c s x w : leads s x w -> w <> c.
  Proof. intros [[]|[_ ->]]; auto. intros E. apply choice_spec. rewrite <- E at 1. apply alternative_edge. Qed.

  Lemma stands_for_spec s w v :
    w <> c -> stands_for s w v <-> v = redirect d r (if mem w (region g D c) then clone s w else w).
  Proof.
    intros. unfold stands_for, is_cloned. destruct (mem_spec w (region g D c)) as [|outside].
    - rewrite clone_is_kept by now split. tauto.
    - destruct (redirect_cases d r w) as [[-> _]|[_ ->]]; [destruct outside; apply d_is_cloned|tauto].
  Qed.

  Lemma clone_args s x v : is_cloned x -> In v (args g' (clone s x)) <-> exists w, leads s x w /\ stands_for s w v.
  Proof.
    intros small%cloned_below. destruct (clone_range s x small). unfold bubbled.
    rewrite replace_made_args, (proj2 (Nat.eqb_neq _ _)), side_of_clone, original_of_clone, map_map, in_map_iff by lia. split.
    - intros (u & <- & ?). assert (L : leads s x (if u =? c then alternative s else u)) by (apply leads_spec; eauto).
      eexists. split; [exact L|]. apply stands_for_spec; eauto using leads_past_c.
    - intros (w & L & ->%stands_for_spec); [|eauto using leads_past_c]. apply leads_spec in L as (u & ? & ->). eauto.
  Qed.

  Lemma bubble_replaces : replaces g g' d r is_made in_region.
  Proof.
    constructor; auto using region_live; try apply is_correct; try apply destination.
    - intros E. apply r_is_new. rewrite E. apply destination.
    - intros v [->|(s & x & ?%cloned_below%(clone_range s) & ->)]; unfold new_choice in *; simpl in *; lia.
    - simpl. lia.
    - intros. now apply replace_old_args.
    - assert (to_clone : forall s x, is_cloned x -> exists w, clone s x = redirect d r w /\ (is_made w \/ exit g in_region w)).
      { intros s x ?. exists (clone s x). rewrite clone_is_kept by auto. unfold is_made. eauto 7. }
      intros u v [->|(s & x & Cx & ->)].
      + rewrite r_args. intros [<-|[<-|[]]]; auto using d_is_cloned.
      + intros (w & L & [[? ->]|[outside ->]])%clone_args; auto. exists w. split.
        * destruct (redirect_cases d r w) as [[-> _]|[]]; auto. destruct outside. apply d_is_cloned.
        * right. destruct Cx, L as [[]|[_ ->]]; eexists; eauto using c_in_region, alternative_edge.
    - left. now left.
    - intros a x ? ?. revert x. apply entry_induction; auto. intros u v _ ? ? ?. apply (avoids_edge g a u); congruence.
  Qed.

  (** The edges of the new graph, from any node that may be live. *)
  Inductive edge_after : nat -> nat -> Prop :=
  | into_r u : live g u -> ~ in_region u -> In d (args g u) -> edge_after u r
  | kept u v : live g u -> ~ in_region u -> In v (args g u) -> ~ in_region v -> edge_after u v
  | from_r s : edge_after r (clone s d)
  | among_clones s x w : is_cloned x -> leads s x w -> is_cloned w -> edge_after (clone s x) (clone s w)
  | shared s x w : is_cloned x -> leads s x w -> ~ in_region w -> edge_after (clone s x) w.

  Lemma edge_cases u v : is_made u \/ live g u /\ ~ in_region u -> In v (args g' u) -> edge_after u v.
  Proof.
    intros [[->|(s & x & ? & ->)]|[Lu outside]].
    - rewrite r_args. intros [<-|[<-|[]]]; apply from_r.
    - intros (w & ? & [[? ->]|[? ->]])%clone_args; auto using among_clones, shared.
    - intros (w & -> & ?)%(old_edge_after bubble_replaces); auto.
      destruct (redirect_cases d r w) as [[-> ->]|[? ->]]; [now apply into_r|].
      apply kept; auto. contradict outside. eauto using region_up.
  Qed.

  Lemma leads_live s x w : is_cloned x -> leads s x w -> live g w.
  Proof. intros [?%region_live _] [[]|[? ->]]; eauto using alternative_edge with paths. Qed.

  (** The whole region is erased. *)
  Lemma survivors n : live g' n -> is_made n \/ live g n /\ ~ in_region n.
  Proof.
    revert n. apply live_induction.
    - simpl. destruct (redirect_cases d r (root g)) as [[_ ->]|[differ ->]]; [left; now left|right].
      split; auto with paths. intros ?%region_dominated%dominates_root. auto.
    - intros u v _ Hu E%edge_cases; auto. unfold is_made.
      destruct E; eauto 7 using d_is_cloned, leads_live with paths.
  Qed.

  Lemma live_edge_cases u v : live g' u -> In v (args g' u) -> edge_after u v.
  Proof. auto using edge_cases, survivors. Qed.

  Lemma root_is_no_clone s x : is_cloned x -> root g' <> clone s x.
  Proof.
    intros [? new]%(clone_is_new s). simpl. destruct (redirect_cases d r (root g)) as [[_ ->]|[_ ->]]; auto.
    intros E. apply new. rewrite <- E. apply live_root.
  Qed.

  (** An edge into a clone comes from [r], or from a clone on the same side. *)
  Lemma edge_into_clone s x u : is_cloned x -> live g' u -> In (clone s x) (args g' u) ->
    u = r /\ x = d \/ exists y, u = clone s y /\ is_cloned y /\ leads s y x.
  Proof.
    intros Cx Lu E%live_edge_cases; auto. destruct (clone_is_new s x Cx) as [? new].
    remember (clone s x) as v eqn:same. destruct E.
    - tauto.
    - destruct new. eauto with paths.
    - apply clone_injective in same as [_ <-]; auto using d_is_cloned.
    - apply clone_injective in same as [-> ->]; eauto.
    - destruct new. eauto using leads_live.
  Qed.

  (** * Dominators on one side *)

  Lemma clone_dominates s a x : is_cloned a -> is_cloned x -> dominates g a x -> dominates g' (clone s a) (clone s x).
  Proof.
    intros Ca Cx above. apply (certificate g' _ (fun v => forall y, is_cloned y -> v = clone s y -> ~ dominates g a y)).
    - intros _ y ?%(root_is_no_clone s) ?. tauto.
    - intros u v Lu IH edge differ y Cy -> below. assert (y <> a) by congruence.
      destruct (edge_into_clone s y u Cy Lu edge) as [[_ ->]|(z & -> & Cz & L)].
      + destruct Ca. enough (a = d) by auto. apply (dominates_antisym g); auto using region_live, region_dominated.
      + apply (IH z); auto. destruct Ca, L as [[]|[? ->]]; eauto using dominates_parent, alternative_edge.
    - intros H. now apply (H x).
  Qed.

  Lemma one_edge_in_spec n u : live g u -> In n (args g u) ->
    one_edge_in g n = true <-> count_occ Nat.eq_dec (args g u) n = 1 /\ forall w, live g w /\ In n (args g w) <-> w = u.
  Proof.
    intros Lu edge. rewrite <- sole_parent_spec, <- Nat.eqb_eq by apply is_correct. unfold one_edge_in.
    assert (among : In u (parents g n)) by (apply parents_spec; auto; apply is_correct). split.
    - destruct (parents g n) as [|w []]; try discriminate. now destruct among as [->|[]].
    - now intros [? ->].
  Qed.

  Lemma alternative_one_edge s : one_edge_in g (alternative s) = true <->
    alternative Left <> alternative Right /\ forall w, live g w /\ In (alternative s) (args g w) <-> w = c.
  Proof.
    rewrite (one_edge_in_spec _ c) by (apply alternative_edge || apply choice_spec).
    apply and_iff_compat_r. destruct choice_spec as (_ & _ & -> & _). cbn [count_occ].
    destruct s; do 2 destruct Nat.eq_dec; split; congruence.
  Qed.

  (** This is where the rule differs from the paper's: the edge from the choice must be the alternative's only way in. *)
  Lemma owned_alternative s : alternative s <> root g' -> one_edge_in g (alternative s) = true ->
    dominates g' (clone s d) (alternative s).
  Proof.
    intros inner [differ sole]%alternative_one_edge. apply dominates_by_parents; auto.
    assert (old : live g (alternative s)) by (eapply live_edge, alternative_edge; apply choice_spec).
    intros u Lu E%live_edge_cases; auto. remember (alternative s) as v eqn:same.
    destruct E as [|u v ? outside|t|t x w _ _ Cw|t x w [Rx] L].
    - now destruct r_is_new.
    - destruct outside. replace u with c by (symmetry; now apply sole). apply c_in_region.
    - now destruct (clone_is_new t d d_is_cloned).
    - now destruct (clone_is_new t w Cw).
    - destruct L as [[]|[_ E]].
      + enough (x = c) by tauto. apply sole. auto using region_live.
      + replace t with s by (destruct s, t; congruence).
        apply clone_dominates; [apply d_is_cloned|now split|now apply region_dominated].
  Qed.

  (** * The proposition *)

  Lemma cloned_inner x : is_cloned x -> x <> d -> x <> root g.
  Proof. intros [H%region_dominated _] ? ->. apply dominates_root in H. auto. Qed.

  Lemma clone_correct s x : is_cloned x ->
    let a := if x =? d then r else clone s (if mem (D x) (region g D c) && negb (D x =? c) then D x else d) in
    a <> clone s x /\ dominates g' a (clone s x).
  Proof.
    intros Cx. destruct (Nat.eqb_spec x d) as [->|differ]; cbv zeta.
    - split; [apply not_eq_sym, clone_is_new; auto|]. apply (new_dominates bubble_replaces). left. right. eauto.
    - set (a := if _ && _ then _ else _). assert (is_cloned a /\ a <> x /\ dominates g a x) as (Ca & ? & ?).
      { destruct (stored is_correct x) as (_ & ? & ?); [apply region_live, Cx|now apply cloned_inner|].
        destruct Cx as [?%region_dominated _]. subst a.
        destruct (mem_spec (D x) (region g D c)), (Nat.eqb_spec (D x) c); simpl; auto using d_is_cloned. now repeat split. }
      split; auto using clone_dominates. now intros []%clone_injective.
  Qed.

  Lemma bystander_correct n : live g n -> ~ in_region n -> n <> root g' ->
    let a := if mem (D n) (region g D c) then r else D n in a <> n /\ dominates g' a n.
  Proof.
    intros Ln outside inner. destruct d_is_cloned as [Rd _].
    destruct (stored is_correct n Ln) as (? & ? & ?); [apply (old_inner bubble_replaces); congruence|].
    destruct (mem_spec (D n) (region g D c)) as [?%region_dominated|]; split; auto.
    - intros <-. now apply r_is_new.
    - apply (new_dominates bubble_replaces). eauto using dominates_trans.
    - apply (still_dominates bubble_replaces); auto. repeat split; auto. unfold in_region in Rd. congruence.
  Qed.

  Theorem repaired_bubble_correct : correct g' (repaired_bubble g D c).
  Proof.
    split; [exact (finite_after bubble_replaces)|]. intros n Ln inner. unfold repaired_bubble.
    destruct (survivors n Ln) as [[->|(s & x & Cx & ->)]|[Lg outside]].
    - rewrite Nat.eqb_refl. apply (made_new_inherits bubble_replaces); auto. now left.
    - pose proof (cloned_below x Cx) as small. destruct (clone_range s x small).
      rewrite (proj2 (Nat.eqb_neq _ r)), leb_correct, side_of_clone, original_of_clone by lia. now apply clone_correct.
    - pose proof (live_below is_correct n Lg).
      rewrite (proj2 (Nat.eqb_neq _ r)), leb_correct_conv by (unfold new_choice; lia).
      assert (owned : forall s, (n =? alternative s) && one_edge_in g n = true -> clone s d <> n /\ dominates g' (clone s d) n).
      { intros s [->%Nat.eqb_eq ?]%andb_true_iff. split; auto using owned_alternative.
        intros E. apply (clone_is_new s d d_is_cloned). now rewrite E. }
      destruct ((n =? alternative Left) && _) eqn:?; auto. destruct ((n =? alternative Right) && _) eqn:?; auto.
      now apply bystander_correct.
  Qed.
End Bubble.
