(** What is proved. This file is all that must be read to believe Theorems.v.
    The paper is Antoy and Libby, "Making Bubbling Practical", arXiv:1808.07990, and the letters are its own.

    A state is a graph [g] and a function [D] that gives the dominator that each node stores. What a step does to the
    graph is defined once. An algorithm says only what each node stores afterwards. *)
Require Export Arith Bool List.
Export ListNotations.

(** * Term graphs and dominators

    Nodes and labels are numbers. Cycles are allowed. What the root does not reach is garbage, and does not count. *)

Record graph := { size : nat; root : nat; label : nat -> nat; args : nat -> list nat }.

(** [path g p n]: [p] lists the nodes of a path from the root to [n], last first. *)
Inductive path (g : graph) : list nat -> nat -> Prop :=
| path_root : path g [root g] (root g)
| path_edge p u v : path g p u -> In v (args g u) -> path g (v :: p) v.

Definition live g n := exists p, path g p n.
(** Every node dominates itself here. What the paper calls a dominator is a proper one. *)
Definition dominates g a n := forall p, path g p n -> In a p.
Definition finite g := forall n, live g n -> n < size g.

(** The graph is finite, and each node but the root stores a proper dominator. *)
Definition correct g (D : nat -> nat) :=
  finite g /\ forall n, live g n -> n <> root g -> D n <> n /\ dominates g (D n) n.

(** Every proper dominator of a node dominates the one that it stores. *)
Definition immediate g (D : nat -> nat) := forall a n, live g n -> a <> n -> dominates g a n -> dominates g a (D n).

(** [reaches g u v]: a way of no edges or more leads from [u] to [v]. *)
Inductive reaches g u : nat -> Prop :=
| reaches_self : reaches g u u
| reaches_edge v w : reaches g u v -> In w (args g v) -> reaches g u w.

Definition on_cycle g n := exists u, reaches g n u /\ In n (args g u).
Definition acyclic g := forall n, live g n -> ~ on_cycle g n.

(** * Searching, so that the steps can be run *)

Definition mem n l := existsb (Nat.eqb n) l.

(** Closes [seen] under [next], one node in each turn. In a finite graph [size g] turns are enough: see [close_spec]. *)
Fixpoint close (next : nat -> list nat) turns seen :=
  match turns, find (fun v => negb (mem v seen)) (flat_map next seen) with
  | S rest, Some v => close next rest (v :: seen)
  | _, _ => seen
  end.

Definition nodes g := close (args g) (size g) [root g].
Definition parents g n := filter (fun u => mem n (args g u)) (nodes g).

(** * Replacing a node

    The graph gets [count] more nodes, numbered from [size g]. Every edge into [old] then leads to [new]. *)

Definition redirect (old new v : nat) := if v =? old then new else v.

Definition replace g count (new_label : nat -> nat) (new_args : nat -> list nat) old new := {|
  size := size g + count;
  root := redirect old new (root g);
  label n := if n <? size g then label g n else new_label n;
  args n := map (redirect old new) (if n <? size g then args g n else new_args n) |}.

(** * A rewrite step *)

(** Argument indices from the root of the redex, last first. In [f x (C y)], [C] is at [[1]] and [y] at [[0; 1]]. *)
Definition position := list nat.

(** A node of the right side is its [k]th symbol, or a variable, which is named by its position on the left. *)
Inductive part := Symbol (k : nat) | Variable_at (p : position).

(** [lhs] has the position and label of each symbol on the left. [rhs] has the label and arguments of each symbol on the
    right, and [top] is the root of that side. A collapsing rule, such as [f x = x], has a variable for its [top]. *)
Record rule := { lhs : list (position * nat); rhs : list (nat * list part); top : part }.

Section Rewrite.
  Variables (g : graph) (D : nat -> nat) (f : nat) (R : rule).

  Fixpoint node_at (p : position) := match p with [] => f | i :: q => nth i (args g (node_at q)) 0 end.

  Definition pattern := map (fun '(p, _) => node_at p) (lhs R).
  Definition instance x := match x with Symbol k => size g + k | Variable_at p => node_at p end.
  Definition contractum := instance (top R).
  Local Notation e := contractum.

  Definition rewritten :=
    let symbol n := nth (n - size g) (rhs R) (0, []) in
    replace g (length (rhs R)) (fun n => fst (symbol n)) (fun n => map instance (snd (symbol n))) f e.

  Definition is_symbol (p : position) := if in_dec (list_eq_dec Nat.eq_dec) p (map fst (lhs R)) then true else false.
  Definition is_argument p := match p with [] => false | i :: q => is_symbol q && (i <? length (args g (node_at q))) end.
  Definition is_part x := match x with Symbol k => k <? length (rhs R) | Variable_at p => is_argument p end.

  (** [f] is live, the left side is a tree that matches there, and each part of the right side exists. A collapsing rule
      makes no node, and does not give [f] itself. *)
  Definition can_rewrite :=
    mem f (nodes g) && is_symbol []
    && forallb (fun '(p, l) => (label g (node_at p) =? l) && ((length p =? 0) || is_argument p)) (lhs R)
    && forallb is_part (top R :: flat_map snd (rhs R))
    && ((size g <=? e) || (length (rhs R) =? 0) && negb (e =? f)).

  (** The two readings of "erased". A node of the pattern is erased if it is garbage after the step. If [unshared] is set,
      it is erased if it is [f] or has no parent outside the pattern. *)
  Definition erased (unshared : bool) x :=
    mem x pattern
    && if unshared then (x =? f) || forallb (fun u => mem u pattern) (parents g x) else negb (mem x (nodes rewritten)).

  (** fix_dominator (Figure 5), as printed. The cases are its lines 3, 2, 1 and 4. *)
  Definition printed_rewrite unshared n :=
    if n =? e then D f
    else if size g <=? n then e
    else if erased unshared (D n) then e
    else D n.

  (** Follows [D] from [n] to the first node outside the pattern, or to [f] or the root. *)
  Fixpoint climb turns n :=
    match turns with
    | S rest => if mem n pattern && negb (n =? f) && negb (n =? root g) then climb rest (D n) else n
    | 0 => n
    end.

  Definition repaired_rewrite n :=
    if size g <=? n then (if n =? e then D f else e)
    else let above := climb (size g) (D n) in
         if negb (above =? f) then above else if n =? e then D f else e.
End Rewrite.

(** * A bubbling step (Definition 3), to the choice's stored dominator *)

(** The label of a choice. *)
Definition choice := 0.
Inductive side := Left | Right.

Section Bubble.
  Variables (g : graph) (D : nat -> nat) (c : nat).
  Local Notation d := (D c).

  (** The nodes on the paths from [d] to [c], both included. On a cycle, a path that comes back to [d] does not count. *)
  Definition region := close (fun v => if v =? d then [] else parents g v) (size g) [c].
  Definition alternative s := nth (if s : side then 0 else 1) (args g c) 0.

  (** A number is set aside for each clone of each node. Those that are not needed are garbage. *)
  Definition clone s x := match s with Left => size g + x | Right => 2 * size g + x end.
  Definition side_of n := if n <? 2 * size g then Left else Right.
  Definition original n := n - clone (side_of n) 0.
  Definition new_choice := 3 * size g.
  Local Notation r := new_choice.

  Definition bubbled :=
    let inside := region in
    let renamed s v := let w := if v =? c then alternative s else v in if mem w inside then clone s w else w in
    replace g (2 * size g + 1)
      (fun n => if n =? r then choice else label g (original n))
      (fun n => if n =? r then [clone Left d; clone Right d] else map (renamed (side_of n)) (args g (original n)))
      d r.

  (** [c] is a live choice of two alternatives. It is neither the root nor its own alternative. *)
  Definition can_bubble :=
    mem c (nodes g) && negb (c =? root g) && (label g c =? choice) && (length (args g c) =? 2) && negb (mem c (args g c)).

  Definition one_edge_in n := match parents g n with [u] => count_occ Nat.eq_dec (args g u) n =? 1 | _ => false end.

  (** bubble and traverse (Figure 4), as printed. Where map[D(x)] is undefined, the answer is a number that no live node
      has. If [adjusted] is set, a shared alternative does not take over the dominator of the choice's clone. The left
      alternative comes after the test of the region, since the second traverse overwrites what it was given. *)
  Definition printed_bubble adjusted n :=
    let takes_over s := (n =? alternative s) && (negb adjusted || one_edge_in n) in
    if n =? r then D d
    else if size g <=? n then
      let x := original n in if x =? d then r else clone (side_of n) (if D x =? c then d else D x)
    else if takes_over Right then clone Right d
    else if mem (D n) region then r
    else if takes_over Left then clone Left d
    else D n.

  Definition repaired_bubble n :=
    if n =? r then D d
    else if size g <=? n then
      let x := original n in
      if x =? d then r else clone (side_of n) (if mem (D x) region && negb (D x =? c) then D x else d)
    else if (n =? alternative Left) && one_edge_in n then clone Left d
    else if (n =? alternative Right) && one_edge_in n then clone Right d
    else if mem (D n) region then r
    else D n.
End Bubble.

(** * The three algorithms *)

Record algorithm := {
  on_rewrite : graph -> (nat -> nat) -> nat -> rule -> nat -> nat;
  on_bubble : graph -> (nat -> nat) -> nat -> nat -> nat }.

(** The paper can be read in two ways at two places. [paper] is the reading that the audit takes first. *)
Definition paper_read (unshared adjusted : bool) :=
  {| on_rewrite g D f R := printed_rewrite g D f R unshared; on_bubble g D c := printed_bubble g D c adjusted |}.
Definition paper := paper_read false false.

Definition repaired := {| on_rewrite := repaired_rewrite; on_bubble := repaired_bubble |}.

(** A node with one parent stores that parent, if the step touched the node: it is new, or its parents changed, or its
    dominator was in [inside], which is the pattern or the region. Any other node stores what [otherwise] gives. *)
Definition or_sole_parent g (D : nat -> nat) inside g' (otherwise : nat -> nat) n :=
  match parents g' n with
  | [u] => let kept_parent := match parents g n with [w] => w =? u | _ => false end in
           if (size g <=? n) || mem (D n) inside || negb kept_parent then u else otherwise n
  | _ => otherwise n
  end.

Definition tight := {|
  on_rewrite g D f R := or_sole_parent g D (pattern g f R) (rewritten g f R) (repaired_rewrite g D f R);
  on_bubble g D c := or_sole_parent g D (region g D c) (bubbled g D c) (repaired_bubble g D c) |}.

(** * The claims *)

Definition proposition_1 A := forall g D f R,
  correct g D -> can_rewrite g f R = true -> correct (rewritten g f R) (on_rewrite A g D f R).

Definition proposition_2 A := forall g D c,
  correct g D -> can_bubble g c = true -> correct (bubbled g D c) (on_bubble A g D c).

(** [run A g D g' D']: finitely many steps of [A] lead from the one state to the other. *)
Inductive run A g D : graph -> (nat -> nat) -> Prop :=
| run_none : run A g D g D
| run_rewrite h E f R : run A g D h E -> can_rewrite h f R = true -> run A g D (rewritten h f R) (on_rewrite A h E f R)
| run_bubble h E c : run A g D h E -> can_bubble h c = true -> run A g D (bubbled h E c) (on_bubble A h E c).

Definition every_run_correct A := forall g D g' D', correct g D -> run A g D g' D' -> correct g' D'.

(** * Nesting, which decides whether the fourth fault can be reached *)

(** [a] is [n], or an ancestor of [n] in the tree [D]. *)
Inductive ancestor g (D : nat -> nat) a : nat -> Prop :=
| ancestor_self : ancestor g D a a
| ancestor_up n : n <> root g -> ancestor g D a (D n) -> ancestor g D a n.

(** For each edge from [u] to [v], [v] stores [u] or an ancestor of [u] in the tree [D]. *)
Definition nested g D := forall u v, live g u -> In v (args g u) -> v <> root g -> ancestor g D (D v) u.

(** The fourth fault: traverse looks up map[D(x)], and D(x) is not mapped. *)
Definition meets_loose_dominator g D c := exists x, In x (region g D c) /\ x <> D c /\ ~ In (D x) (region g D c).

(** A [run] in which no redex lies on a cycle. *)
Inductive run_off_cycles A g D : graph -> (nat -> nat) -> Prop :=
| off_none : run_off_cycles A g D g D
| off_rewrite h E f R : run_off_cycles A g D h E -> can_rewrite h f R = true -> ~ on_cycle h f ->
    run_off_cycles A g D (rewritten h f R) (on_rewrite A h E f R)
| off_bubble h E c : run_off_cycles A g D h E -> can_bubble h c = true ->
    run_off_cycles A g D (bubbled h E c) (on_bubble A h E c).

(** * Precision

    An algorithm is exact on a kind of step if, on acyclic graphs, it takes immediate dominators to immediate ones. *)

Definition exact_on_rewrite A := forall g D f R, acyclic g -> correct g D -> immediate g D ->
  can_rewrite g f R = true -> immediate (rewritten g f R) (on_rewrite A g D f R).

Definition exact_on_bubble A := forall g D c, acyclic g -> correct g D -> immediate g D ->
  can_bubble g c = true -> immediate (bubbled g D c) (on_bubble A g D c).

(** An old node that outlives a rewrite with the parents that it had. Neither it nor its dominator is in the pattern. *)
Definition untouched g (D : nat -> nat) f R n :=
  live g n /\ live (rewritten g f R) n /\ ~ In n (pattern g f R) /\ ~ In (D n) (pattern g f R)
  /\ forall u, In u (parents (rewritten g f R) n) <-> In u (parents g n).

(** After a rewrite, each untouched node stores what it did before. *)
Definition is_local A := forall g D f R n,
  correct g D -> can_rewrite g f R = true -> untouched g D f R n -> on_rewrite A g D f R n = D n.
