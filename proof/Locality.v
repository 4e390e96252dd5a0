(** Keeping dominators immediate through a rewrite may take changes to any number of nodes that the step did not touch. *)
Require Import Cycles Rewrite.

(** * The repaired algorithms leave such nodes alone *)

Lemma repaired_local : is_local repaired.
Proof.
  intros g D f R n is_correct applies (Ln & _ & _ & outside & _). pose proof (live_below is_correct n Ln).
  simpl. unfold repaired_rewrite. rewrite leb_correct_conv by auto.
  replace (climb _ _ _ _ _ _) with (D n) by (destruct (size g); simpl; auto; now destruct (mem_spec (D n) (pattern g f R))).
  destruct (Nat.eqb_spec (D n) f) as [E|]; auto. destruct outside. rewrite E. apply (f_in_pattern applies).
Qed.

Lemma tight_local : is_local tight.
Proof.
  intros g D f R n is_correct applies same. rewrite <- (repaired_local g D f R n) by auto.
  destruct same as (Ln & _ & _ & outside & same). simpl. unfold or_sole_parent.
  destruct (parents (rewritten g f R) n) as [|u []]; auto.
  assert (parents g n = [u]) as ->.
  { apply sole_parent_spec; [apply is_correct|]. intros w. rewrite <- parents_spec, <- same by apply is_correct. simpl.
    intuition. }
  rewrite leb_correct_conv, Nat.eqb_refl by now apply (live_below is_correct). now destruct (mem_spec (D n) (pattern g f R)).
Qed.

(** * A step that touches two nodes, and moves [k] others

    The graph is [p (f z) (q z x1 … xk) where z = s x1 … xk], and the rule is [f y = K]. The step makes K, and takes a parent
    from s. Each x stored p, and keeps its parents q and s. But now the only way to s is through q. *)

Section Witness.
  Variable k : nat.

  Definition leaves := seq 4 k.

  Definition before := {|
    size := 4 + k; root := 0; label n := S n;
    args n := match n with 0 => [1; 2] | 1 => [3] | 2 => 3 :: leaves | 3 => leaves | _ => [] end |}.
  Definition stored_before (_ : nat) := 0.
  Definition erasing := {| lhs := [([], 2)]; rhs := [(5 + k, [])]; top := Symbol 0 |}.

  Notation g := before.
  Notation g' := (rewritten before 1 erasing).

  Lemma edge_before u v : In v (args g u) <-> u = 0 /\ 1 <= v <= 2 \/ 1 <= u <= 2 /\ v = 3 \/ 2 <= u <= 3 /\ 4 <= v < 4 + k.
  Proof. destruct u as [|[|[|[]]]]; simpl; unfold leaves; rewrite ?in_seq; lia. Qed.

  Lemma edge_after u v :
    In v (args g' u) <-> u = 0 /\ (v = 2 \/ v = 4 + k) \/ 1 <= u <= 2 /\ v = 3 \/ 2 <= u <= 3 /\ 4 <= v < 4 + k.
  Proof.
    unfold rewritten. destruct (lt_dec u (4 + k)).
    - rewrite replace_old_args, in_map_iff by auto. unfold redirect.
      change (contractum g 1 erasing) with (4 + k + 0). rewrite Nat.add_0_r. split.
      + intros (w & <- & ?%edge_before). destruct (Nat.eqb_spec w 1); lia.
      + intros. exists (if v =? 4 + k then 1 else v). rewrite edge_before.
        destruct (Nat.eqb_spec v (4 + k)); [simpl|destruct (Nat.eqb_spec v 1)]; lia.
    - rewrite replace_made_args by (simpl; lia). destruct (u - size g) as [|[]]; cbn; lia.
  Qed.

  (** Checks a given path, edge by edge. *)
  Ltac walk :=
    lazymatch goal with
    | |- path _ (_ :: ?u :: _) _ => apply (path_edge _ _ u); [walk|rewrite edge_after || rewrite edge_before; lia]
    | |- path ?h _ _ => exact (path_root h)
    end.

  Lemma live_before n : live g n <-> n < 4 + k.
  Proof.
    split.
    - revert n. apply live_induction; [simpl; lia|]. intros u v _ _ ?%edge_before. lia.
    - intros. assert (n = 0 \/ 1 <= n <= 2 \/ 3 <= n) as [->|[|]] by lia; [exists [0]|exists [n; 0]|exists [n; 2; 0]]; walk.
  Qed.

  Lemma live_afterwards n : live g' n <-> n <= 4 + k /\ n <> 1.
  Proof.
    split.
    - revert n. apply live_induction; [cbn; lia|]. intros u v _ _ ?%edge_after. lia.
    - intros. assert (n = 0 \/ (n = 2 \/ n = 4 + k) \/ 3 <= n < 4 + k) as [->|[|]] by lia;
        [exists [0]|exists [n; 0]|exists [n; 2; 0]]; walk.
  Qed.

  Lemma before_correct : correct g stored_before.
  Proof. split; [now intros n ?%live_before|]. intros n _ ?. split; auto. apply (root_dominates g). Qed.

  Lemma before_acyclic : acyclic g.
  Proof. apply rising_is_acyclic. intros u v ?%edge_before. lia. Qed.

  Lemma before_immediate : immediate g stored_before.
  Proof.
    intros a n ?%live_before differ over. enough (a = 0) as -> by apply dominates_refl.
    assert (n = 0 \/ 1 <= n <= 2 \/ n = 3 \/ 4 <= n) as [->|[|[->|]]] by lia.
    - now apply dominates_root in over.
    - assert (In a [n; 0]) by (apply over; walk). simpl in *. lia.
    - assert (In a [3; 1; 0]) by (apply over; walk).
      assert (In a [3; 2; 0]) by (apply over; walk). simpl in *. lia.
    - assert (In a [n; 3; 1; 0]) by (apply over; walk).
      assert (In a [n; 2; 0]) by (apply over; walk). simpl in *. lia.
  Qed.

  Lemma erasing_applies : can_rewrite g 1 erasing = true.
  Proof.
    unfold can_rewrite. rewrite (proj2 (mem_true 1 _)) by (apply nodes_spec, live_before; [apply before_correct|lia]).
    now rewrite (leb_correct (size g)) by (cbn; lia).
  Qed.

  Lemma only_two_touched n : live g' n -> n <> 3 -> n <> 4 + k -> untouched g stored_before 1 erasing n.
  Proof.
    intros Ln ? ?. pose proof Ln as ?%live_afterwards. pose proof (proj1 before_correct).
    pose proof (proj1 (repaired_rewrite_correct before_correct erasing_applies)).
    refine (conj _ (conj Ln (conj _ (conj _ _)))); [apply live_before; lia|cbn; lia|now intros [|[]]|].
    intros u. rewrite !parents_spec, live_before, live_afterwards, edge_before, edge_after by auto. lia.
  Qed.

  Lemma leaves_move D' n : immediate g' D' -> In n leaves -> untouched g stored_before 1 erasing n /\ D' n <> stored_before n.
  Proof.
    intros closest ?%in_seq. assert (live g' n) by (apply live_afterwards; lia).
    split; [apply only_two_touched; auto; lia|]. intros E.
    enough (over : dominates g' 2 (D' n)) by (rewrite E in over; now apply (dominates_root g') in over).
    apply closest; auto; [lia|]. apply (certificate g' 2 (fun v => v = 0 \/ v = 4 + k)); [now left| |lia].
    intros u v _ ? ?%edge_after. lia.
  Qed.
End Witness.
