(** The theorems. Spec.v says what their words mean. The first six say that [repaired] and [tight] keep the stored
    dominators correct, in each step and so in every run. *)
Require Import Rewrite Bubble Faults Nesting NestedRewrite NestedBubble Runs ExactBubble Locality Fork DeadParents.

Theorem repaired_proposition_1 : proposition_1 repaired.
Proof. intros g D f R. exact repaired_rewrite_correct. Qed.

Theorem repaired_proposition_2 : proposition_2 repaired.
Proof. intros g D c. exact repaired_bubble_correct. Qed.

Theorem tight_proposition_1 : proposition_1 tight.
Proof. intros g D f R ? ?. now apply or_sole_parent_correct, repaired_rewrite_correct. Qed.

Theorem tight_proposition_2 : proposition_2 tight.
Proof. intros g D c ? ?. now apply or_sole_parent_correct, repaired_bubble_correct. Qed.

Theorem repaired_runs : every_run_correct repaired.
Proof. exact (runs_by_steps _ repaired_proposition_1 repaired_proposition_2). Qed.

Theorem tight_runs : every_run_correct tight.
Proof. exact (runs_by_steps _ tight_proposition_1 tight_proposition_2). Qed.

(** * As printed, both propositions are false, under each of the readings of [paper_read] *)

Theorem printed_proposition_1_fails unshared adjusted : ~ proposition_1 (paper_read unshared adjusted).
Proof. intros claim. destruct (collapse_onto_shared unshared adjusted) as (? & ? & wrong). now apply wrong, claim. Qed.

Theorem printed_proposition_2_fails unshared adjusted : ~ proposition_2 (paper_read unshared adjusted).
Proof.
  intros claim. destruct (loose_dominator_on_path unshared adjusted) as [(? & ? & wrong) _]. now apply wrong, claim.
Qed.

(** * No run of [repaired] from immediate dominators meets the fourth fault, unless a redex lies on a cycle

    The reason is that such a run keeps the attribute nested. The four theorems after the first give that argument. *)

Theorem runs_never_meet_loose g D h E c : correct g D -> immediate g D -> run_off_cycles repaired g D h E ->
  can_bubble h c = true -> ~ meets_loose_dominator h E c.
Proof. intros ? ? []%run_nested ?; auto using immediate_nested, nothing_is_loose. Qed.

Theorem immediate_is_nested g D : correct g D -> immediate g D -> nested g D.
Proof. exact immediate_nested. Qed.

Theorem rewrite_keeps_nested g D f R : correct g D -> can_rewrite g f R = true -> nested g D ->
  (f <> root g -> ~ In (D f) (pattern g f R)) -> nested (rewritten g f R) (on_rewrite repaired g D f R).
Proof. exact rewrite_nested. Qed.

Theorem bubble_keeps_nested g D c : correct g D -> can_bubble g c = true -> nested g D ->
  nested (bubbled g D c) (on_bubble repaired g D c).
Proof. exact bubble_nested. Qed.

Theorem nested_is_never_loose g D c : correct g D -> can_bubble g c = true -> nested g D -> ~ meets_loose_dominator g D c.
Proof. exact nothing_is_loose. Qed.

(** * On acyclic graphs [repaired] is exact when it bubbles, and no local algorithm is exact when it rewrites *)

Theorem bubble_keeps_immediate : exact_on_bubble repaired.
Proof. intros g D c ? ? ? ?. now apply bubble_immediate. Qed.

Theorem no_local_rewrite_is_exact A : is_local A -> ~ exact_on_rewrite A.
Proof.
  intros local exact.
  specialize (exact _ _ _ _ (before_acyclic 1) (before_correct 1) (before_immediate 1) (erasing_applies 1)).
  destruct (leaves_move 1 _ 4 exact) as [? moved]; [now left|].
  apply moved, local; auto using before_correct, erasing_applies.
Qed.

(** One rewrite that touches only two nodes, [a] and [b], can change the immediate dominator of any number of others. *)
Theorem one_rewrite_moves_many k : exists g D f R a b others,
  acyclic g /\ correct g D /\ immediate g D /\ can_rewrite g f R = true
  /\ (forall n, live (rewritten g f R) n -> n <> a -> n <> b -> untouched g D f R n)
  /\ NoDup others /\ length others = k
  /\ forall D' n, immediate (rewritten g f R) D' -> In n others -> untouched g D f R n /\ D' n <> D n.
Proof.
  exists (before k), stored_before, 1, (erasing k), 3, (4 + k), (leaves k). unfold leaves at 1 2.
  auto 10 using before_acyclic, before_correct, before_immediate, erasing_applies, only_two_touched,
    seq_NoDup, seq_length, leaves_move.
Qed.

(** Both of our algorithms are local, so neither is exact on rewrites. *)
Theorem repaired_and_tight_are_local : is_local repaired /\ is_local tight.
Proof. exact (conj repaired_local tight_local). Qed.

(** * A real heap. Runtime.v says what these words mean *)

Theorem fork_correct g D before after a c :
  correct g D -> can_fork g before after a c -> correct (forked g before after a c) (on_fork g D a c).
Proof. exact forked_correct. Qed.

Theorem dead_parents_are_harmless g D listed c : correct g D -> lists_parents g listed -> can_bubble g c = true ->
  correct (listed_bubbled g D listed c) (listed_bubble g D listed c).
Proof. exact listed_bubble_correct. Qed.
