(** What holds of each step holds of a run. *)
Require Import Cycles Rewrite Bubble Nesting NestedRewrite NestedBubble.

Lemma runs_by_steps A : proposition_1 A -> proposition_2 A -> every_run_correct A.
Proof. intros ? ? g D g' D' ?. induction 1; auto. Qed.

(** A pattern that holds what the redex stores has gone round a cycle. *)
Lemma pattern_is_below g D f R : correct g D -> can_rewrite g f R = true -> ~ on_cycle g f ->
  f <> root g -> ~ In (D f) (pattern g f R).
Proof.
  intros is_correct applies off inner inside. destruct (validity applies) as [Lf _].
  destruct (stored is_correct f Lf inner) as (_ & ? & ?). apply off, (back_to_dominator (D f)); auto.
  apply (pattern_induction applies (reaches g f)); eauto using reaches.
Qed.

Lemma run_nested g D h E : correct g D -> nested g D -> run_off_cycles repaired g D h E -> correct h E /\ nested h E.
Proof.
  intros ? ?. induction 1 as [|h E f R _ []|h E c _ []]; auto; split.
  - now apply repaired_rewrite_correct.
  - apply rewrite_nested; auto. now apply pattern_is_below.
  - now apply repaired_bubble_correct.
  - now apply bubble_nested.
Qed.
