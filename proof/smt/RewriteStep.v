(** What the scripts of a rewrite step assume besides. *)
Require Import Rewrite.
Require Export Step.

Record rewriting := {
  g : graph;
  stores : nat -> nat;
  f : nat;
  R : rule;
  is_correct : correct g stores;
  applies : can_rewrite g f R = true }.

Section Rewriting.
  Variable s : rewriting.
  Notation replacing := (rewrite_replaces (is_correct s) (applies s)).
  Notation is_made := (in_contractum (g := g s) (R := R s)).

  Definition e := contractum (g s) (f s) (R s).
  Definition pattern := in_pattern (g := g s) (f := f s) (R := R s).
  Definition made_edge u v := is_made u /\ In v (built (g := g s) (f := f s) (R := R s) u).
  Definition edge := redirected (fun u v => Spec.live (g s) u /\ In v (args (g s) u) \/ made_edge u v) (f s) e.

  Lemma edge_real u v : Spec.live (rewritten (g s) (f s) (R s)) u -> edge u v <-> In v (args (rewritten (g s) (f s) (R s)) u).
  Proof.
    pose proof (made_is_not_old replacing u). unfold edge, made_edge. rewrite redirected_spec.
    intros [|[]]%(live_after replacing).
    - rewrite contractum_args, in_map_iff by auto. split; intros (w & ? & ?); exists w; intuition.
    - rewrite (old_edge_after replacing) by auto. split; intros (w & ? & ?); exists w; intuition.
  Qed.

  Definition as_step : step :=
    Build_step (g s) (stores s) _ is_made edge (is_correct s) (finite_after replacing) (grows replacing) (made_range replacing) edge_real.

  Definition climb v := if mem v (nodes (g s)) then above (g := g s) (D := stores s) (f := f s) (R := R s) v else nothing as_step.
  Definition is_bindable v := exists p, pattern p /\ old_edge as_step p v.

  Lemma exit_is_bindable v : exit (g s) pattern v -> is_bindable v.
  Proof. intros (p & ? & ?). exists p. repeat split; auto. now apply (inside_live replacing). Qed.

  Lemma new_root_defined :
    (old_root as_step = f s -> new_root as_step = e) /\ (old_root as_step <> f s -> new_root as_step = old_root as_step).
  Proof. destruct (redirect_cases (f s) e (root (g s))); tauto. Qed.

  Lemma pattern_holds_f : pattern (f s) /\ forall v, pattern v -> node as_step v.
  Proof. split; [apply f_in_pattern, applies|apply (inside_live replacing)]. Qed.

  Lemma contractum_root : made as_step e \/ is_bindable e /\ e <> f s /\ forall v, ~ made as_step v.
  Proof.
    destruct (new_node replacing) as [|bound]; [now left|right]. repeat split.
    - now apply exit_is_bindable.
    - apply (old_is_not_new replacing).
    - apply (exit_live replacing), (was_finite replacing) in bound.
      destruct (validity (applies s)) as (_ & _ & _ & _ & ?). intros v []. lia.
  Qed.

  Lemma contractum_edges u v : made_edge u v -> made as_step u /\ (made as_step v \/ is_bindable v).
  Proof. intros [Mu [|?%exit_is_bindable]%(built_cases (applies s) u v Mu)]; auto. Qed.

  Lemma climb_defined v :
    let climbs := pattern v /\ v <> f s /\ v <> old_root as_step in
    (climbs -> climb v = climb (D as_step v))
    /\ (~ climbs -> (node as_step v -> climb v = v) /\ (~ node as_step v -> climb v = nothing as_step)).
  Proof.
    pose proof (node_test as_step) as test. cbn [before as_step] in test. unfold climb. destruct (test v) as [Lv|dead].
    - destruct (above_cases (f := f s) (R := R s) (is_correct s) v Lv) as [[up ->]|[stop ->]]; [|split; [now intros ?%stop|tauto]].
      split; [intros _|now intros []].
      rewrite D_inner by (split; auto; apply up). cbn [attribute as_step]. destruct (test (stores s v)) as [|dead]; auto.
      destruct dead. apply (stored (is_correct s)); auto. apply up.
    - split; [|tauto]. now intros [?%pattern_holds_f _].
  Qed.

  Lemma induction_pattern P : induction_over pattern (f s) (old_edge as_step) P.
  Proof.
    intros [base next]. apply (pattern_induction (applies s)); [apply base, pattern_holds_f|].
    intros u v ? ? ? ?. apply (next u). repeat split; auto. now apply pattern_holds_f.
  Qed.
End Rewriting.

Coercion as_step : rewriting >-> step.
