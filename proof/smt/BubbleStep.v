(** What the scripts of a bubbling step assume besides. *)
Require Import Bubble.
Require Export Step.

Record bubbling := {
  g : graph;
  stores : nat -> nat;
  c : nat;
  is_correct : correct g stores;
  applies : can_bubble g c = true }.

Section Bubbling.
  Variable s : bubbling.
  Notation "'by_step' lemma" := (lemma _ _ _ (is_correct s) (applies s)) (at level 10, lemma at level 0, only parsing).
  Notation replacing := (by_step (@bubble_replaces)).
  Notation g' := (bubbled (g s) (stores s) (c s)).
  Notation d := (stores s (c s)).
  Notation clone := (clone (g s)).
  Notation is_cloned := (is_cloned (g := g s) (D := stores s) (c := c s)).
  Notation is_made := (is_made (g := g s) (D := stores s) (c := c s)).
  Notation none := (size g').

  Definition r := new_choice (g s).
  Definition region := in_region (g := g s) (D := stores s) (c := c s).
  Definition alternative_on := alternative (g s) (c s).
  Definition has_clone x := mem x (Spec.region (g s) (stores s) (c s)) && negb (x =? c s).
  Definition clone_on side x := if has_clone x then clone side x else none.
  Definition is_clone_on side v := exists x, is_cloned x /\ v = clone side x.
  Definition original v :=
    let x := Spec.original (g s) v in if has_clone x && (v =? clone (side_of (g s) v) x) then x else none.
  Definition one_edge_in v := Spec.one_edge_in (g s) v = true.

  Definition left := alternative_on Left.
  Definition right := alternative_on Right.
  Definition left_clone := clone_on Left.
  Definition right_clone := clone_on Right.
  Definition is_left_clone := is_clone_on Left.
  Definition is_right_clone := is_clone_on Right.

  Lemma has_clone_test x : reflect (is_cloned x) (has_clone x).
  Proof. apply iff_reflect. unfold has_clone. now rewrite andb_true_iff, negb_true_iff, Nat.eqb_neq, mem_true. Qed.

  Lemma clone_on_cloned side x : is_cloned x -> clone_on side x = clone side x.
  Proof. unfold clone_on. now destruct (has_clone_test x). Qed.

  Lemma original_clone side x : is_cloned x -> original (clone side x) = x.
  Proof.
    intros Cx. pose proof (by_step (@cloned_below) x Cx). unfold original.
    rewrite original_of_clone, side_of_clone, Nat.eqb_refl by auto. now destruct (has_clone_test x).
  Qed.

  (** * The edges, as the scripts write them *)

  Definition was_edge u v := Spec.live (g s) u /\ In v (args (g s) u).
  Definition leads_to side u w :=
    was_edge (original u) w /\ w <> c s \/ was_edge (original u) (c s) /\ w = alternative_on side.
  Definition edge_on destination side u v :=
    u = r /\ v = clone_on side destination
    \/ is_clone_on side u /\ (is_clone_on side v /\ leads_to side u (original v) \/ ~ region v /\ leads_to side u v).
  Definition built destination u v := was_edge u v \/ edge_on destination Left u v \/ edge_on destination Right u v.

  Lemma built_cases u v : built d u v <-> was_edge u v \/ exists side, edge_on d side u v.
  Proof. unfold built. split; [intros [|[|]]|intros [|[[] ?]]]; eauto. Qed.

  Lemma leads_to_spec side x w : is_cloned x -> leads_to side (clone side x) w <-> leads (g := g s) (c := c s) side x w.
  Proof.
    intros Cx. unfold leads_to, leads, was_edge. rewrite original_clone by auto.
    destruct Cx as [?%(by_step (@region_live)) _]. unfold alternative_on. tauto.
  Qed.

  Lemma built_from_made u v : is_made u -> built d u v <-> In v (args g' u).
  Proof.
    intros Mu. pose proof (made_is_not_old replacing u Mu) as new. pose proof (by_step (@d_is_cloned)) as Cd.
    rewrite built_cases. destruct Mu as [->|(side & x & Cx & ->)].
    - rewrite (by_step (@r_args)). split.
      + intros [[]|[side [[_ ->]|[(x & [? _]%(by_step (@clone_is_new) side) & ?) _]]]]; [tauto| |congruence].
        rewrite clone_on_cloned by auto. destruct side; simpl; auto.
      + intros [<-|[<-|[]]]; right; eexists; left; now rewrite clone_on_cloned.
    - rewrite (by_step (@clone_args)) by auto. split.
      + intros [[]|[other [[E _]|[(y & Cy & E) H]]]]; [tauto|now apply (by_step (@clone_is_new)) in E|].
        apply (by_step (@clone_injective)) in E as [<- <-]; auto. rewrite !leads_to_spec in H by auto.
        destruct H as [[(w & ? & ->) L]|[]]; [rewrite original_clone in L by auto|]; eexists; unfold stands_for; eauto.
      + intros (w & ? & H). right. exists side. right. split; [now exists x|]. rewrite !leads_to_spec by auto.
        destruct H as [[? ->]|[? ->]]; auto. left. rewrite original_clone by auto. split; auto. now exists w.
  Qed.

  Lemma made_keeps_clear_of_d u : is_made u -> ~ In d (args g' u).
  Proof.
    intros Mu (w & E & _)%(made_args replacing); auto. pose proof (old_is_not_new replacing).
    destruct (redirect_cases d (new_choice (g s)) w); intuition congruence.
  Qed.

  Lemma edge_real destination : destination = d ->
    forall u v, Spec.live g' u -> redirected (built destination) destination r u v <-> In v (args g' u).
  Proof.
    intros -> u v [Mu|[Lu _]]%(live_after replacing).
    - unfold redirected. rewrite !built_from_made by auto. pose proof (made_keeps_clear_of_d u Mu). intuition congruence.
    - rewrite redirected_spec, (old_edge_after replacing) by auto.
      enough (same : forall w, built d u w <-> In w (args (g s) u)) by now setoid_rewrite same.
      intros w. rewrite built_cases. unfold was_edge. split; auto.
      intros [[]|[side [[-> _]|[(x & ? & ->) _]]]]; auto; destruct (made_is_not_old replacing _ ltac:(eauto using or_introl; red; eauto) Lu).
  Qed.

  (** The scripts write the destination as [D c]. *)
  Definition destination := if mem (c s) (nodes (g s)) && negb (c s =? root (g s)) then d else none.

  Lemma destination_is_d : destination = d.
  Proof.
    pose proof (applies s) as H. unfold can_bubble in H. do 3 apply andb_true_iff in H as [H _]. unfold destination. now rewrite H.
  Qed.

  Definition as_step : step :=
    Build_step (g s) (stores s) _ is_made _ (is_correct s) (finite_after replacing) (grows replacing) (made_range replacing)
      (edge_real destination destination_is_d).

  Lemma D_c : D as_step (c s) = d.
  Proof. exact destination_is_d. Qed.

  (** * Axioms *)

  Lemma new_root_defined :
    (old_root as_step = D as_step (c s) -> new_root as_step = r)
    /\ (old_root as_step <> D as_step (c s) -> new_root as_step = old_root as_step).
  Proof. rewrite D_c. destruct (redirect_cases d r (root (g s))); tauto. Qed.

  Lemma choice_arguments :
    is_inner as_step (c s) /\ ~ old_edge as_step (c s) (c s) /\ forall v, old_edge as_step (c s) v <-> v = left \/ v = right.
  Proof.
    destruct (choice_spec (applies s)) as (Lc & ? & E & ?). split; [now split|split; [now intros []|]].
    intros v. rewrite (old_edge_real as_step) by exact Lc. cbn [before as_step]. rewrite E. simpl. intuition.
  Qed.

  Lemma region_closed :
    region (c s) /\ (forall v, region v -> node as_step v)
    /\ forall u v, region v /\ v <> D as_step (c s) /\ old_edge as_step u v -> region u.
  Proof.
    rewrite D_c. split; [apply c_in_region|split; [apply (inside_live replacing)|]].
    intros u v (? & ? & ? & ?). now apply (by_step (@region_up) v).
  Qed.

  Lemma clones side :
    (forall v, (is_cloned v -> is_clone_on side (clone_on side v) /\ original (clone_on side v) = v)
               /\ (~ is_cloned v -> clone_on side v = nothing as_step))
    /\ forall v, is_clone_on side v -> is_cloned (original v) /\ clone_on side (original v) = v.
  Proof.
    split.
    - intros v. unfold clone_on. destruct (has_clone_test v); split; try tauto. split; [now exists v|now apply original_clone].
    - intros v (x & ? & ->). now rewrite original_clone, clone_on_cloned.
  Qed.

  Definition left_clones := clones Left.
  Definition right_clones := clones Right.
  Definition is_clone v := is_left_clone v \/ is_right_clone v.

  Lemma made_nodes :
    ~ is_clone r
    /\ forall v, (made as_step v <-> v = r \/ is_clone v) /\ ~ (is_left_clone v /\ is_right_clone v)
                 /\ (is_clone v \/ original v = nothing as_step).
  Proof.
    assert (either : forall v, is_clone v <-> exists side, is_clone_on side v).
    { split; [intros []; eauto|intros [[] ?]; [now left|now right]]. }
    split; [|intros v; rewrite either; split; [reflexivity|split]].
    - intros (side & x & [? _]%(by_step (@clone_is_new) side) & ?)%either. auto.
    - intros [(x & ? & ->) (y & ? & E)]. now apply (by_step (@clone_injective)) in E as [].
    - unfold original. destruct (has_clone_test (Spec.original (g s) v)); auto.
      destruct (Nat.eqb_spec v (clone (side_of (g s) v) (Spec.original (g s) v))); auto. left. do 2 eexists. eauto.
  Qed.

  Definition has_parent v u := forall w, old_edge as_step w v <-> w = u.

  Lemma one_edge_in_defined :
    (forall v, one_edge_in v -> exists u, has_parent v u)
    /\ (one_edge_in left <-> left <> right /\ has_parent left (c s))
    /\ (one_edge_in right <-> left <> right /\ has_parent right (c s)).
  Proof.
    split; [|split; apply (by_step (@alternative_one_edge))].
    intros v. unfold one_edge_in, Spec.one_edge_in. destruct (parents (g s) v) as [|u []] eqn:sole; try discriminate.
    exists u. exact (proj1 (sole_parent_spec (g s) (proj1 (is_correct s)) u v) sole).
  Qed.

  Lemma induction_region P : induction_over region (c s) (fun v u => v <> D as_step (c s) /\ old_edge as_step u v) P.
  Proof.
    rewrite D_c. intros [base next]. apply (by_step (@region_induction)); [apply base, c_in_region|].
    intros v u ? ? ? ? ?. apply (next v). repeat split; auto. now apply (by_step (@region_up) v).
  Qed.
End Bubbling.

Coercion as_step : bubbling >-> step.
