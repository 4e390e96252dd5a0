(** What is proved of a real heap, beyond the paper: forks, and garbage that lingers. It uses the words of Spec.v, and is
    all else that must be read to believe the last theorems of Theorems.v. *)
Require Export Spec.

(** * A fork

    Tasks that share one heap are the arguments of a made-up root. The task [a] stands between those [before] and those
    [after] it, and takes a choice [c] to the top. Its two copies take its place, and the old nodes stay as they are. *)

Section Fork.
  Variables (g : graph) (D : nat -> nat) (before after : list nat) (a c : nat).

  Definition reached x := close (args g) (size g) [x].

  (** The nodes that [a] reaches and that reach [c]. *)
  Definition fork_region := filter (fun x => mem c (reached x)) (reached a).

  (** What stands for the node [v] on side [s]. *)
  Definition copy s v :=
    let w := if v =? c then alternative g c s else v in if mem w fork_region then clone g s w else w.

  Definition forked := {|
    size := 3 * size g;
    root := root g;
    label n := label g (if n <? size g then n else original g n);
    args n :=
      if n =? root g then before ++ [copy Left a; copy Right a] ++ after
      else if n <? size g then args g n
      else map (copy (side_of g n)) (args g (original g n)) |}.

  (** No edge leads to the made-up root, and [a] reaches [c], which is a choice as in bubbling. *)
  Definition can_fork :=
    args g (root g) = before ++ [a] ++ after /\ parents g (root g) = [] /\ reaches g a c /\ can_bubble g c = true.

  Definition on_fork n :=
    if n <? size g then
      if mem (D n) fork_region && negb (mem n fork_region) then root g else D n
    else
      let s := side_of g n in
      let x := original g n in
      if x =? a then root g
      else if mem (D x) fork_region && negb (D x =? c) then clone g s (D x)
      else if a =? c then root g
      else clone g s a.
End Fork.

(** * Dead parents

    A heap without reference counts does not know that a node has died. So its list of the parents of a node, [listed],
    has each live parent once for each edge, and may have any dead nodes too. *)

Definition lists_parents g (listed : nat -> list nat) := forall u v,
  (In u (listed v) -> u < size g)
  /\ (live g u -> count_occ Nat.eq_dec (listed v) u = count_occ Nat.eq_dec (args g u) v).

(** [region], [bubbled] and [repaired_bubble] of Spec.v, word for word, except that they go by [listed]. *)
Section Listed.
  Variables (g : graph) (D : nat -> nat) (listed : nat -> list nat) (c : nat).
  Local Notation d := (D c).
  Local Notation r := (new_choice g).

  Definition listed_region := close (fun v => if v =? d then [] else listed v) (size g) [c].

  Definition listed_bubbled :=
    let renamed s v :=
      let w := if v =? c then alternative g c s else v in if mem w listed_region then clone g s w else w in
    replace g (2 * size g + 1)
      (fun n => if n =? r then choice else label g (original g n))
      (fun n => if n =? r then [clone g Left d; clone g Right d] else map (renamed (side_of g n)) (args g (original g n)))
      d r.

  Definition listed_bubble n :=
    if n =? r then D d
    else if size g <=? n then
      let x := original g n in
      if x =? d then r else clone g (side_of g n) (if mem (D x) listed_region && negb (D x =? c) then D x else d)
    else if (n =? alternative g c Left) && (length (listed n) =? 1) then clone g Left d
    else if (n =? alternative g c Right) && (length (listed n) =? 1) then clone g Right d
    else if mem (D n) listed_region then r
    else D n.
End Listed.
