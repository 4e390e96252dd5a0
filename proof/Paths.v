(** Paths, dominance, and the searches of Spec.v. *)
Require Export Lia Spec.

Lemma mem_spec n l : reflect (In n l) (mem n l).
Proof.
  apply iff_reflect. unfold mem. rewrite existsb_exists. split.
  - intros H. exists n. now rewrite Nat.eqb_refl.
  - intros (m & H & E). apply Nat.eqb_eq in E. now subst.
Qed.

Lemma mem_true n l : mem n l = true <-> In n l.
Proof. symmetry. apply reflect_iff, mem_spec. Qed.

(** * Closure *)

Section Close.
  Variable next : nat -> list nat.

  Lemma close_keeps turns : forall seen v, In v seen -> In v (close next turns seen).
  Proof. induction turns; simpl; intros; [|destruct find]; auto with datatypes. Qed.

  Lemma close_least (P : nat -> Prop) turns :
    (forall u v, P u -> In v (next u) -> P v) ->
    forall seen, (forall v, In v seen -> P v) -> forall v, In v (close next turns seen) -> P v.
  Proof.
    intros step. induction turns; simpl; intros seen base; [|destruct find eqn:found]; auto.
    apply find_some in found as [(u & ? & ?)%in_flat_map _].
    apply IHturns. intros v [<-|]; eauto.
  Qed.

  Lemma close_distinct turns : forall seen, NoDup seen -> NoDup (close next turns seen).
  Proof.
    induction turns; simpl; intros; [|destruct find eqn:found]; auto.
    apply find_some in found as [_ fresh]. apply IHturns. constructor; auto.
    now destruct (mem_spec n seen).
  Qed.

  Lemma close_closed_or_long turns : forall seen,
    (forall u v, In u (close next turns seen) -> In v (next u) -> In v (close next turns seen))
    \/ length (close next turns seen) = turns + length seen.
  Proof.
    induction turns; simpl; intros; auto. destruct find eqn:found.
    - destruct (IHturns (n :: seen)); simpl in *; auto. right. lia.
    - left. intros u v ? ?. destruct (mem_spec v seen) as [|absent]; auto.
      apply find_none with (x := v) in found; [|apply in_flat_map; eauto].
      now destruct (mem_spec v seen).
  Qed.

  (** Below [bound] there are too few nodes for the search to go on for ever. *)
  Lemma close_spec bound first :
    let all := close next bound [first] in
    (forall v, In v all -> v < bound) -> forall u v, In u all -> In v (next u) -> In v all.
  Proof.
    intros all small. destruct (close_closed_or_long bound [first]) as [|long]; auto.
    assert (short : length all <= length (seq 0 bound)).
    { apply NoDup_incl_length.
      - apply close_distinct. repeat constructor. auto.
      - intros v ?%small. apply in_seq. lia. }
    rewrite seq_length in short. fold all in long. simpl in long. lia.
  Qed.
End Close.

(** * Paths *)

(** Some path from the root to [n] does not contain [a]. *)
Definition avoids g a n := exists p, path g p n /\ ~ In a p.

Section Paths.
  Variable g : graph.

  Lemma live_root : live g (root g).
  Proof. eexists. constructor. Qed.

  Lemma live_edge u v : live g u -> In v (args g u) -> live g v.
  Proof. intros [p ?] ?. eexists. econstructor; eauto. Qed.

  Lemma live_induction (P : nat -> Prop) :
    P (root g) -> (forall u v, live g u -> P u -> In v (args g u) -> P v) -> forall n, live g n -> P n.
  Proof. intros ? step n [p H]. induction H; auto. apply (step u); auto. now exists p. Qed.

  Lemma path_ends p n : path g p n -> In n p /\ In (root g) p.
  Proof. induction 1; simpl; tauto. Qed.

  Lemma avoids_root a : a <> root g -> avoids g a (root g).
  Proof. exists [root g]. split; [constructor|]. simpl. intuition. Qed.

  Lemma avoids_edge a u v : avoids g a u -> In v (args g u) -> v <> a -> avoids g a v.
  Proof. intros (p & ? & ?) ? ?. exists (v :: p). split; [econstructor; eauto|]. simpl. tauto. Qed.

  Lemma avoids_ends a n : avoids g a n -> a <> n /\ a <> root g /\ live g n.
  Proof. intros (p & H & ?). destruct (path_ends _ _ H). repeat split; [congruence..|now exists p]. Qed.

  Lemma avoids_live a n : avoids g a n -> live g n.
  Proof. apply avoids_ends. Qed.

  Lemma avoids_induction a (P : nat -> Prop) :
    (root g <> a -> P (root g)) ->
    (forall u v, avoids g a u -> P u -> In v (args g u) -> v <> a -> P v) ->
    forall n, avoids g a n -> P n.
  Proof.
    intros base step n (p & H & away). induction H; simpl in away; [tauto|].
    apply (step u); try tauto. exists p. tauto.
  Qed.

  Lemma dominates_iff a n : dominates g a n <-> ~ avoids g a n.
  Proof.
    split.
    - intros H (p & ? & ?). auto.
    - intros H p ?. destruct (in_dec Nat.eq_dec a p); auto. destruct H. now exists p.
  Qed.

  (** The certificate principle: a set that holds the root, and is closed under the edges that do not enter [a], shows that
      [a] dominates all that lies outside it. *)
  Lemma certificate a (S : nat -> Prop) n :
    (root g <> a -> S (root g)) ->
    (forall u v, live g u -> S u -> In v (args g u) -> v <> a -> S v) ->
    ~ S n -> dominates g a n.
  Proof.
    intros base step outside. apply dominates_iff. contradict outside.
    revert n outside. apply avoids_induction; eauto using avoids_live.
  Qed.

  (** * Dominance is a partial order *)

  Lemma dominates_refl n : dominates g n n.
  Proof. intros p H. now apply path_ends. Qed.

  Lemma root_dominates n : dominates g (root g) n.
  Proof. intros p H. now apply path_ends in H. Qed.

  Lemma dominates_root a : dominates g a (root g) -> a = root g.
  Proof. intros H. now destruct (H _ (path_root g)). Qed.

  Lemma dominates_parent a u v : dominates g a v -> In v (args g u) -> v <> a -> dominates g a u.
  Proof. intros H ? ? p ?. destruct (H (v :: p)); [econstructor; eauto|congruence|auto]. Qed.

  Lemma dominates_by_parents a n :
    n <> root g -> (forall u, live g u -> In n (args g u) -> dominates g a u) -> dominates g a n.
  Proof. intros ? H p P. destruct P; [congruence|]. right. apply (H u); auto. now exists p. Qed.

  Lemma path_prefix p n a : path g p n -> In a p ->
    exists q, path g q a /\ incl q p /\ (NoDup p -> NoDup q) /\ length q <= length p /\ (a <> n -> length q < length p).
  Proof.
    induction 1 as [|p u v P IH edge]; intros [<-|within]; try contradiction.
    - exists [root g]. repeat split; auto using incl_refl, path_root. tauto.
    - exists (v :: p). repeat split; eauto using incl_refl, path_edge. tauto.
    - destruct (IH within) as (q & ? & ? & distinct & ? & _). exists q. simpl. repeat split; auto using incl_tl; try lia.
      inversion 1. auto.
  Qed.

  Lemma dominates_trans a b n : dominates g a b -> dominates g b n -> dominates g a n.
  Proof. intros ab bn p P. destruct (path_prefix p n b P (bn p P)) as (q & ? & ? & _). auto. Qed.

  Lemma dominator_live a n : live g n -> dominates g a n -> live g a.
  Proof. intros [p P] H. destruct (path_prefix p n a P (H p P)) as (q & ? & _). now exists q. Qed.

  Lemma dominates_antisym a b : live g a -> dominates g a b -> dominates g b a -> a = b.
  Proof.
    intros La ab ba. destruct (Nat.eq_dec a b) as [|differ]; auto. exfalso.
    rewrite dominates_iff in ab, ba.
    enough (both : forall n, live g n -> avoids g a n /\ avoids g b n) by now apply ba, both.
    apply live_induction.
    - split; apply avoids_root; intros ->; [apply ba|apply ab]; apply avoids_root; congruence.
    - intros u v _ [] edge. split; apply (avoids_edge _ u); auto; intros ->; [apply ba|apply ab]; eauto using avoids_edge.
  Qed.

  (** * Finite graphs *)

  Lemma nodes_live n : In n (nodes g) -> live g n.
  Proof. apply close_least; [exact live_edge|]. intros v [<-|[]]. exact live_root. Qed.

  Hypothesis is_finite : finite g.

  Lemma nodes_spec n : In n (nodes g) <-> live g n.
  Proof.
    split; [apply nodes_live|]. revert n. apply live_induction.
    - apply close_keeps. now left.
    - intros u v _. apply close_spec. auto using nodes_live.
  Qed.

  Lemma parents_spec u n : In u (parents g n) <-> live g u /\ In n (args g u).
  Proof. unfold parents. now rewrite filter_In, nodes_spec, mem_true. Qed.

  Lemma parents_distinct n : NoDup (parents g n).
  Proof. apply NoDup_filter, close_distinct. repeat constructor. auto. Qed.

  Lemma sole_parent_spec u n : parents g n = [u] <-> forall w, live g w /\ In n (args g w) <-> w = u.
  Proof.
    setoid_rewrite <- parents_spec. split.
    - intros -> w. simpl. intuition.
    - intros H. pose proof (parents_distinct n) as distinct. destruct (parents g n) as [|a [|b rest]].
      + now destruct (proj2 (H u)).
      + f_equal. apply H. now left.
      + assert (a = u /\ b = u) as [-> ->] by (split; apply H; simpl; auto).
        inversion distinct. simpl in *. tauto.
  Qed.

  Lemma sole_parent_dominates u n : live g n -> n <> root g -> parents g n = [u] -> u <> n /\ dominates g u n.
  Proof.
    rewrite sole_parent_spec. intros Ln inner sole. split.
    - intros ->. enough (never : forall v, live g v -> v <> n) by now apply (never n).
      apply live_induction; [auto|]. intros u v ? differ ? ->. now apply differ, sole.
    - apply dominates_by_parents; auto. intros w ? ?. replace w with u by (symmetry; now apply sole). apply dominates_refl.
  Qed.

  Lemma short_path n : live g n -> exists p, path g p n /\ length p <= size g.
  Proof.
    intros Ln. assert (exists p, path g p n /\ NoDup p) as (p & P & distinct).
    { revert n Ln. apply live_induction.
      - exists [root g]. repeat constructor. auto.
      - intros u v _ (p & P & ?) ?. destruct (in_dec Nat.eq_dec v p) as [within|].
        + destruct (path_prefix p u v P within) as (q & ? & _ & ? & _). eauto.
        + exists (v :: p). split; econstructor; eauto. }
    exists p. split; auto. rewrite <- (seq_length (size g) 0). apply NoDup_incl_length; auto.
    intros a within. destruct (path_prefix p n a P within) as (q & ? & _).
    apply in_seq. split; [lia|]. apply is_finite. now exists q.
  Qed.
End Paths.

#[export] Hint Resolve live_root live_edge avoids_root avoids_edge avoids_live dominates_refl root_dominates : paths.

(** * A correct attribute *)

Section Attribute.
  Context {g : graph} {D : nat -> nat} (is_correct : correct g D).

  Lemma live_below n : live g n -> n < size g.
  Proof. apply is_correct. Qed.

  Lemma stored n : live g n -> n <> root g -> live g (D n) /\ D n <> n /\ dominates g (D n) n.
  Proof. intros Ln inner. destruct (proj2 is_correct n Ln inner). eauto using dominator_live. Qed.

  (** A stored dominator is dominated by no node that it dominates. *)
  Lemma stored_is_above n x : live g n -> n <> root g -> dominates g n x -> D n <> x.
  Proof.
    intros Ln inner below <-. destruct (stored n Ln inner) as (? & differ & ?).
    now apply differ, (dominates_antisym g).
  Qed.

  Lemma stored_is_nearer p n : path g p n -> n <> root g -> exists q, path g q (D n) /\ length q < length p.
  Proof.
    intros P inner. destruct (stored n) as (_ & ? & above); [now exists p|auto|].
    destruct (path_prefix g p n (D n) P (above p P)) as (q & ? & _ & _ & _ & ?). eauto.
  Qed.

  Lemma attribute_induction (P : nat -> Prop) :
    P (root g) -> (forall n, live g n -> n <> root g -> P (D n) -> P n) -> forall n, live g n -> P n.
  Proof.
    intros base step n [p H]. remember (length p) as k eqn:E. revert n p H E.
    induction k as [k IH] using lt_wf_ind. intros n p H ->.
    destruct (Nat.eq_dec n (root g)) as [->|inner]; auto.
    destruct (stored_is_nearer p n H inner) as (q & ? & ?). apply step; eauto. now exists p.
  Qed.
End Attribute.

(** Whatever else an algorithm stores, it may store a sole parent. *)
Lemma or_sole_parent_correct g D inside g' D' : correct g' D' -> correct g' (or_sole_parent g D inside g' D').
Proof.
  intros [fin right]. split; auto. intros n Ln inner. unfold or_sole_parent.
  destruct (parents g' n) as [|u []] eqn:sole; auto.
  destruct (_ || _); auto using sole_parent_dominates.
Qed.
