(** The theorems. Spec.v says what their words mean. *)
Require Import Rewrite Bubble Faults Nesting NestedRewrite NestedBubble.

Theorem repaired_proposition_1 : proposition_1 repaired.
Proof. intros g D f R. exact repaired_rewrite_correct. Qed.

Theorem repaired_proposition_2 : proposition_2 repaired.
Proof. intros g D c. exact repaired_bubble_correct. Qed.

Theorem tight_proposition_1 : proposition_1 tight.
Proof. intros g D f R ? ?. now apply or_sole_parent_correct, repaired_rewrite_correct. Qed.

Theorem tight_proposition_2 : proposition_2 tight.
Proof. intros g D c ? ?. now apply or_sole_parent_correct, repaired_bubble_correct. Qed.

Lemma runs_by_steps A : proposition_1 A -> proposition_2 A -> every_run_correct A.
Proof. intros ? ? g D g' D' ?. induction 1; auto. Qed.

Theorem repaired_runs : every_run_correct repaired.
Proof. exact (runs_by_steps _ repaired_proposition_1 repaired_proposition_2). Qed.

Theorem tight_runs : every_run_correct tight.
Proof. exact (runs_by_steps _ tight_proposition_1 tight_proposition_2). Qed.

Theorem printed_proposition_1_fails : ~ proposition_1 paper.
Proof. intros claim. destruct pattern_node_survives as (? & ? & wrong). now apply wrong, claim. Qed.

Theorem printed_proposition_2_fails : ~ proposition_2 paper.
Proof. intros claim. destruct shared_alternative as (? & ? & wrong). now apply wrong, claim. Qed.

(** * No run of [repaired] from immediate dominators meets the fourth fault, so none needs the fourth repair

    The one condition is on rewrites. It holds whenever the redex is on no cycle. *)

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
