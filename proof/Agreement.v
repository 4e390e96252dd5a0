(** Holds what the running engines answered against what Spec.v computes. scripts/proof/cases.js writes the cases. *)
Require Export Decide.

(** A live node, with its label, its arguments, and what each of the [algorithms] stores on it. *)
Inductive answer := N (n label : nat) (args stored : list nat).

Definition same a b := if list_eq_dec Nat.eq_dec a b then true else false.

(** The root is first. An engine's dominator that is missing or dead is given as the size of the graph. *)
Definition agrees g' (attributes : list (nat -> nat)) answers :=
  let alive := nodes g' in
  let stored n := map (fun D' => let a := D' n in if mem a alive then a else size g') attributes in
  match answers with N n _ _ _ :: _ => n =? root g' | [] => false end
  && (length answers =? length alive)
  && forallb (fun '(N n l a s) => (label g' n =? l) && same (args g' n) a && ((n =? root g') || same (stored n) s)) answers.

Definition algorithms := [paper; paper_read true true; repaired; tight].

(** Each case also meets the hypotheses of the propositions, so they leave none of these out. *)
Definition rewrite_agrees l doms f R answers :=
  let (g, D) := (graph_of l, table doms) in
  surely_correct g D && can_rewrite g f R && agrees (rewritten g f R) (map (fun A => on_rewrite A g D f R) algorithms) answers.

Definition bubble_agrees l doms c answers :=
  let (g, D) := (graph_of l, table doms) in
  surely_correct g D && can_bubble g c && agrees (bubbled g D c) (map (fun A => on_bubble A g D c) algorithms) answers.
