(** The four counterexamples to the algorithms as printed. docs/findings.md tells each. *)
Require Import Decide.

Definition rewrite_fails g D f R :=
  correct g D /\ can_rewrite g f R = true /\ ~ correct (rewritten g f R) (on_rewrite paper g D f R).
Definition bubble_fails g D c :=
  correct g D /\ can_bubble g c = true /\ ~ correct (bubbled g D c) (on_bubble paper g D c).

(** The node [n] is wrong, by the path to it through [p]. *)
Ltac wrong n p := split; [now apply surely_correct_spec|split; [reflexivity|now apply (bypassed _ _ n p)]].

Definition A := 1.
Definition C := 2.
Definition f := 3.
Definition k := 4.
Definition p := 5.
Definition q := 6.
Definition s := 7.

(** [f c c where c = C A], by [f x (C y) = k y x]. A keeps C, but k reaches it directly. *)
Theorem pattern_node_survives :
  rewrite_fails (graph_of [(f, [1; 1]); (C, [2]); (A, [])]) (table [0; 0; 1]) 0
    {| lhs := [([], f); ([1], C)]; rhs := [(k, [Variable_at [0; 1]; Variable_at [0]])]; top := Symbol 0 |}.
Proof. wrong 2 [3]. Qed.

(** [p z (q (f z)) where z = A], by [f x = x]. A gets q, but p reaches it directly. *)
Theorem collapse_onto_shared :
  rewrite_fails (graph_of [(p, [1; 2]); (A, []); (q, [3]); (f, [1])]) (table [0; 0; 0; 2]) 3
    {| lhs := [([], f)]; rhs := []; top := Variable_at [0] |}.
Proof. wrong 1 [0]. Qed.

(** [p (z ? z) where z = A]. A gets the right clone of p, but the left one, node 3, reaches it too. *)
Theorem shared_alternative : bubble_fails (graph_of [(p, [1]); (choice, [2; 2]); (A, [])]) (table [0; 0; 1]) 1.
Proof. wrong 2 [3; 9]. Qed.

(** [p (q (s (z ? z))) where z = A], in which the choice stores q and s stores p. The clone of s, node 7, gets map[p], but p
    has no clone. *)
Theorem loose_dominator_on_path :
  bubble_fails (graph_of [(p, [1]); (q, [2]); (s, [3]); (choice, [4; 4]); (A, [])]) (table [0; 0; 0; 1; 3]) 3.
Proof. wrong 7 [6; 15; 0]. Qed.
