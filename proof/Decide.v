(** Tests that settle, by computation, whether a given attribute is correct. *)
Require Export Paths.

(** The graph whose node [n] is the [n]th of a list of labels with arguments. The root is 0. *)
Definition graph_of (l : list (nat * list nat)) :=
  {| size := length l; root := 0; label n := fst (nth n l (0, [])); args n := snd (nth n l (0, [])) |}.
Definition table (l : list nat) n := nth n l 0.

Definition is_closed next l := forallb (fun v => mem v l) (flat_map next l).

Lemma is_closed_spec next l u v : is_closed next l = true -> In u l -> In v (next u) -> In v l.
Proof. unfold is_closed. rewrite forallb_forall. intros H ? ?. apply mem_true, H, in_flat_map. eauto. Qed.

Definition surely_dominates g a n :=
  let next u := remove Nat.eq_dec a (args g u) in
  let without := close next (size g) [root g] in
  (a =? root g) || is_closed next without && negb (mem n without).

Lemma surely_dominates_spec g a n : surely_dominates g a n = true -> dominates g a n.
Proof.
  unfold surely_dominates. set (without := close _ _ _).
  intros [->%Nat.eqb_eq|[closed outside]%andb_true_iff]%orb_true_iff; auto with paths.
  apply (certificate g a (fun v => In v without)).
  - intros _. apply close_keeps. now left.
  - intros u v _ ? ? ?. apply (is_closed_spec _ _ u v closed); auto using in_in_remove.
  - now destruct (mem_spec n without).
Qed.

Definition surely_correct g D :=
  is_closed (args g) (nodes g)
  && forallb (fun n => (n <? size g) && ((n =? root g) || negb (D n =? n) && surely_dominates g (D n) n)) (nodes g).

Lemma surely_correct_spec g D : surely_correct g D = true -> correct g D.
Proof.
  intros [closed each]%andb_true_iff. rewrite forallb_forall in each.
  assert (listed : forall n, live g n -> In n (nodes g)).
  { apply live_induction; [apply close_keeps; now left|eauto using is_closed_spec]. }
  split; intros n [?%Nat.ltb_lt test]%listed%each%andb_true_iff; auto.
  apply orb_true_iff in test as [?%Nat.eqb_eq|[?%negb_true_iff%Nat.eqb_neq ?%surely_dominates_spec]%andb_true_iff]; tauto.
Qed.

Fixpoint is_path g p n :=
  match p with
  | [] => n =? root g
  | u :: rest => mem n (args g u) && is_path g rest u
  end.

Lemma is_path_spec g p : forall n, is_path g p n = true -> path g (n :: p) n.
Proof.
  induction p; simpl; [intros n ->%Nat.eqb_eq; constructor|].
  intros n [?%mem_true ?]%andb_true_iff. econstructor; eauto.
Qed.

(** [p] leads to [n], last node first, and does not pass what [n] stores. *)
Lemma bypassed g D n p : is_path g p n && negb (n =? root g) && negb (mem (D n) (n :: p)) = true -> ~ correct g D.
Proof.
  rewrite !andb_true_iff, !negb_true_iff, Nat.eqb_neq. intros [[P%is_path_spec inner] away] [_ right].
  destruct (right n) as [_ above]; [eexists; eauto|auto|]. apply above, mem_true in P. congruence.
Qed.
