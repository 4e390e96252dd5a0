(** What the SMT-LIB scripts of both steps assume, proved of real graphs. Each symbol and each lemma has the name that the
    scripts use, with _ for -. scripts/proof/assumptions.js has Coq check that the formulas are the same. *)
Require Export Replace.

(** A step from a correct state. [new_edge] is the scripts' formula, which is right about the nodes that live. *)
Record step := {
  before : graph;
  attribute : nat -> nat;
  after : graph;
  made : nat -> Prop;
  new_edge : nat -> nat -> Prop;
  before_correct : correct before attribute;
  after_finite : finite after;
  after_grows : size before <= size after;
  made_between : forall v, made v -> size before <= v < size after;
  new_edge_real : forall u v, live after u -> new_edge u v <-> In v (args after u) }.

(** The facts about paths hold of any relation that agrees with the edges of the live nodes. *)
Section AnyGraph.
  Context {g : graph} {edge : nat -> nat -> Prop} (real : forall u v, live g u -> edge u v <-> In v (args g u)).

  Lemma live_closed : live g (root g) /\ forall u v, live g u /\ edge u v -> live g v.
  Proof. split; [apply live_root|]. intros u v [? ?%real]; eauto with paths. Qed.

  Lemma avoids_closed :
    (forall a, a <> root g -> avoids g a (root g)) /\ forall a u v, avoids g a u /\ edge u v /\ v <> a -> avoids g a v.
  Proof. split; [apply avoids_root|]. intros a u v (? & ?%real & ?); eauto with paths. Qed.

  (** The shape of every schema. *)
  Definition induction_over (member : nat -> Prop) first (next : nat -> nat -> Prop) (P : nat -> Prop) :=
    (member first -> P first) /\ (forall u v, member u /\ P u /\ next u v /\ member v -> P v) -> forall v, member v -> P v.

  Lemma along_paths P : induction_over (live g) (root g) edge P.
  Proof.
    intros [base next]. apply live_induction; auto with paths.
    intros u v ? ? ?. apply (next u). rewrite real; eauto 6 with paths.
  Qed.

  Lemma along_paths_avoiding a P : induction_over (avoids g a) (root g) edge P.
  Proof.
    intros [base next]. apply avoids_induction; auto with paths.
    intros u v ? ? ? ?. apply (next u). rewrite real; eauto 6 with paths.
  Qed.
End AnyGraph.

Section Step.
  Variable s : step.

  Definition nothing := size (after s).
  Definition old_root := root (before s).
  Definition node := live (before s).
  Definition old_edge u v := node u /\ In v (args (before s) u).
  Definition old_avoids := avoids (before s).
  Definition is_inner n := node n /\ n <> old_root.
  Definition D n := if mem n (nodes (before s)) && negb (n =? old_root) then attribute s n else nothing.

  Definition new_root := root (after s).
  Definition live := Spec.live (after s).
  Definition new_avoids := avoids (after s).
  Definition parent v := match parents (after s) v with [u] => if v =? new_root then nothing else u | _ => nothing end.

  Lemma old_edge_real u v : node u -> old_edge u v <-> In v (args (before s) u).
  Proof. unfold old_edge. tauto. Qed.

  Lemma node_test n : reflect (node n) (mem n (nodes (before s))).
  Proof. apply iff_reflect. rewrite mem_true. symmetry. apply nodes_spec, before_correct. Qed.

  Lemma D_cases n : is_inner n /\ D n = attribute s n \/ ~ is_inner n /\ D n = nothing.
  Proof. unfold is_inner, D. destruct (node_test n), (Nat.eqb_spec n old_root); simpl; tauto. Qed.

  Lemma D_inner n : is_inner n -> D n = attribute s n.
  Proof. destruct (D_cases n); tauto. Qed.

  Lemma node_below v : node v -> v < size (before s).
  Proof. apply before_correct. Qed.

  (** * Axioms *)

  Definition old_live_closed := live_closed old_edge_real.
  Definition old_avoids_closed := avoids_closed old_edge_real.
  Definition old_avoids_ends := avoids_ends (before s).
  Definition new_live_closed := live_closed (new_edge_real s).
  Definition new_avoids_closed := avoids_closed (new_edge_real s).
  Definition new_avoids_ends := avoids_ends (after s).

  Lemma old_edge_source u v : old_edge u v -> node u.
  Proof. now intros []. Qed.

  Lemma sorts_disjoint : ~ node nothing /\ ~ made s nothing /\ forall v, ~ (node v /\ made s v).
  Proof.
    pose proof (after_grows s). unfold nothing. repeat split.
    - intros ?%node_below. lia.
    - intros ?%made_between. lia.
    - intros v [?%node_below ?%made_between]. lia.
  Qed.

  Lemma attribute_correct n :
    (is_inner n -> node (D n) /\ D n <> n /\ ~ old_avoids (D n) n) /\ (~ is_inner n -> D n = nothing).
  Proof.
    destruct (D_cases n) as [[[Ln inner] ->]|]; [|tauto]. unfold old_avoids, is_inner. rewrite <- dominates_iff.
    pose proof (stored (before_correct s) n Ln inner). tauto.
  Qed.

  Definition is_parent u v := live u /\ new_edge s u v.

  Lemma is_parent_spec u v : is_parent u v <-> In u (parents (after s) v).
  Proof. rewrite parents_spec by apply after_finite. pose proof (new_edge_real s u v). unfold is_parent, live. tauto. Qed.

  Lemma parent_sole v : parent v <> nothing ->
    (live v /\ v <> new_root) /\ is_parent (parent v) v /\ forall u, is_parent u v -> u = parent v.
  Proof.
    pose proof (fun u => is_parent_spec u v) as listed. unfold parent.
    destruct (parents (after s) v) as [|u []], (Nat.eqb_spec v new_root); try tauto. intros _.
    assert (P : is_parent u v) by (apply listed; now left). split; [|split]; auto.
    - split; auto. now apply (proj2 new_live_closed u).
    - now intros w [|[]]%listed.
  Qed.

  Lemma parent_several v : (live v /\ v <> new_root) /\ parent v = nothing ->
    exists u w, u <> w /\ is_parent u v /\ is_parent w v.
  Proof.
    intros [[[p P] inner] none]. unfold parent in none. rewrite (proj2 (Nat.eqb_neq _ _) inner) in none.
    destruct P as [|p u v]; [now destruct inner|]. assert (Lu : live u) by now exists p.
    assert (listed : In u (parents (after s) v)) by (apply parents_spec; auto using after_finite).
    setoid_rewrite is_parent_spec. pose proof (parents_distinct (after s) v) as distinct.
    destruct (parents (after s) v) as [|a [|b]].
    - destruct listed.
    - destruct listed as [->|[]]. apply after_finite in Lu. unfold nothing in none. lia.
    - exists a, b. inversion distinct. simpl in *. intuition.
  Qed.

  (** * Schemas. That of the new paths that avoid a node is the certificate principle. *)

  Definition induction_old_paths := along_paths old_edge_real.
  Definition induction_new_paths := along_paths (new_edge_real s).
  Definition induction_old_paths_avoiding := along_paths_avoiding old_edge_real.
  Definition induction_new_paths_avoiding := along_paths_avoiding (new_edge_real s).

  Lemma induction_attribute P : induction_over node old_root (fun u v => D v = u) P.
  Proof.
    intros [base next]. apply (attribute_induction (before_correct s)); [apply base, live_root|].
    intros n Ln inner ?. apply (next (attribute s n)). repeat split; auto.
    - now apply (stored (before_correct s)).
    - now apply D_inner.
  Qed.

  (** * What a proved clause shows: the scripts' "right" is Spec.v's "correct" *)

  Theorem right_is_correct D' :
    (forall n, live n /\ n <> new_root -> D' n <> n /\ ~ new_avoids (D' n) n) -> correct (after s) D'.
  Proof. intros H. split; [apply after_finite|]. intros n ? ?. rewrite dominates_iff. now apply H. Qed.
End Step.

(** How the scripts write an edge after [old] has been replaced. *)
Definition redirected (built : nat -> nat -> Prop) (old new u v : nat) := built u v /\ v <> old \/ built u old /\ v = new.

Lemma redirected_spec (built : nat -> nat -> Prop) old new u v :
  redirected built old new u v <-> exists w, v = redirect old new w /\ built u w.
Proof.
  unfold redirected. split.
  - intros [[]|[]]; eexists; (split; [|eassumption]).
    + destruct (redirect_cases old new v); intuition.
    + destruct (redirect_cases old new old); intuition congruence.
  - intros (w & -> & ?). destruct (redirect_cases old new w) as [[-> ->]|[? ->]]; auto.
Qed.
