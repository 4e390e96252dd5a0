(** The four counterexamples to the algorithms as printed, which docs/findings.md tells, and one to a wrong fork. *)
Require Import Decide Runtime.

Definition rewrite_fails A g D f R :=
  correct g D /\ can_rewrite g f R = true /\ ~ correct (rewritten g f R) (on_rewrite A g D f R).
Definition bubble_fails A g D c :=
  correct g D /\ can_bubble g c = true /\ ~ correct (bubbled g D c) (on_bubble A g D c).

(** The node [n] is wrong, by the path to it through [p]. *)
Ltac wrong n p := split; [now apply surely_correct_spec|split; [reflexivity|now apply (bypassed _ _ n p)]].

Definition A := 1.
Definition C := 2.
Definition f := 3.
Definition k := 4.
Definition p := 5.
Definition q := 6.
Definition s := 7.
Definition B := 8.

(** [f c c where c = C A], by [f x (C y) = k y x]. A keeps C, but k reaches it directly. *)
Theorem pattern_node_survives :
  rewrite_fails paper (graph_of [(f, [1; 1]); (C, [2]); (A, [])]) (table [0; 0; 1]) 0
    {| lhs := [([], f); ([1], C)]; rhs := [(k, [Variable_at [0; 1]; Variable_at [0]])]; top := Symbol 0 |}.
Proof. wrong 2 [3]. Qed.

(** [p c (f c) where c = C A], by [f (C y) = k y]. With this one node more, C is not erased under either reading. *)
Theorem shared_pattern_node_survives unshared adjusted :
  rewrite_fails (paper_read unshared adjusted) (graph_of [(p, [1; 2]); (C, [3]); (f, [1]); (A, [])]) (table [0; 0; 0; 1]) 2
    {| lhs := [([], f); ([0], C)]; rhs := [(k, [Variable_at [0; 0]])]; top := Symbol 0 |}.
Proof. destruct unshared; wrong 3 [4; 0]. Qed.

(** [p z (q (f z)) where z = A], by [f x = x]. A gets q, but p reaches it directly. *)
Theorem collapse_onto_shared unshared adjusted :
  rewrite_fails (paper_read unshared adjusted) (graph_of [(p, [1; 2]); (A, []); (q, [3]); (f, [1])]) (table [0; 0; 0; 2]) 3
    {| lhs := [([], f)]; rhs := []; top := Variable_at [0] |}.
Proof. destruct unshared; wrong 1 [0]. Qed.

(** [p (z ? z) where z = A]. A gets the right clone of p, but the left one, node 3, reaches it too. *)
Theorem shared_alternative : bubble_fails paper (graph_of [(p, [1]); (choice, [2; 2]); (A, [])]) (table [0; 0; 1]) 1.
Proof. wrong 2 [3; 9]. Qed.

(** [p (q (s (A ? B)))], in which the choice stores q and s stores p. The clones of s, nodes 8 and 14, get map[p], but p has
    no clone. No alternative is shared, and nothing else is wrong: with the fourth repair on those two, all is correct. *)
Theorem loose_dominator_on_path unshared adjusted :
  let g := graph_of [(p, [1]); (q, [2]); (s, [3]); (choice, [4; 5]); (A, []); (B, [])] in
  let D := table [0; 0; 0; 1; 3; 3] in
  let printed := paper_read unshared adjusted in
  bubble_fails printed g D 3 /\ meets_loose_dominator g D 3
  /\ correct (bubbled g D 3) (fun n => on_bubble (if mem n [8; 14] then repaired else printed) g D 3 n).
Proof.
  split; [destruct adjusted; wrong 8 [7; 18; 0]|split].
  - exists 2. cbn. intuition discriminate.
  - destruct adjusted; now apply surely_correct_spec.
Qed.

(** Not a fault of the paper, which has no fork, but an easy one to make. In [tasks (s z) z where z = A ? B], the first
    task forks. Bubbling would give A the left clone of s, node 6, but the second task still reaches A through the choice. *)
Theorem fork_is_not_bubbling :
  let g := graph_of [(p, [1; 2]); (s, [2]); (choice, [3; 4]); (A, []); (B, [])] in
  let D := table [0; 0; 0; 2; 2] in
  correct g D /\ can_fork g [] [2] 1 2 /\ one_edge_in g 3 = true
  /\ ~ correct (forked g [] [2] 1 2) (fun n => if n =? 3 then clone g Left 1 else on_fork g D 1 2 n).
Proof.
  split; [now apply surely_correct_spec|]. split; [|split; [reflexivity|now apply (bypassed _ _ 3 [2; 0])]].
  repeat split. apply (reaches_edge _ 1 1); [constructor|now left].
Qed.
