(** Proposition 1, for the repaired rule. *)
Require Export Replace.

Section Rewrite.
  Context {g : graph} {D : nat -> nat} {f : nat} {R : rule}.
  Hypothesis is_correct : correct g D.
  Hypothesis applies : can_rewrite g f R = true.

  Notation g' := (rewritten g f R).
  Notation e := (contractum g f R).
  Definition in_pattern v := In v (pattern g f R).
  Definition in_contractum v := size g <= v < size g + length (rhs R).
  Notation symbols := (map fst (lhs R)).

  (** * What [can_rewrite] says *)

  Lemma is_symbol_spec p : is_symbol R p = true <-> In p symbols.
  Proof. unfold is_symbol. destruct in_dec; intuition discriminate. Qed.

  Lemma in_pattern_spec v : in_pattern v <-> exists p, In p symbols /\ v = node_at g f p.
  Proof.
    unfold in_pattern, pattern. rewrite in_map_iff. split.
    - intros ([p l] & <- & H). exists p. split; auto. exact (in_map fst _ _ H).
    - intros (p & ([q l] & <- & ?)%in_map_iff & ->). now exists (q, l).
  Qed.

  Lemma argument_spec i q :
    is_argument g f R (i :: q) = true -> In q symbols /\ In (node_at g f (i :: q)) (args g (node_at g f q)).
  Proof. simpl. rewrite andb_true_iff, is_symbol_spec, Nat.ltb_lt. intros []. auto using nth_In. Qed.

  Lemma validity :
    live g f /\ In [] symbols /\ (forall i q, In (i :: q) symbols -> is_argument g f R (i :: q) = true)
    /\ (forall x, In x (top R :: flat_map snd (rhs R)) -> is_part g f R x = true)
    /\ (size g <= e \/ length (rhs R) = 0 /\ e <> f).
  Proof.
    unfold can_rewrite in applies. rewrite !andb_true_iff, !forallb_forall in applies.
    rewrite orb_true_iff, andb_true_iff, negb_true_iff, Nat.leb_le, Nat.eqb_eq, Nat.eqb_neq, mem_true, is_symbol_spec in applies.
    destruct applies as [[[[? ?] tree] ?] ?]. repeat split; auto using nodes_live.
    intros i q ([p l] & E & test%tree)%in_map_iff. simpl in E. subst p. now apply andb_true_iff in test.
  Qed.

  Lemma f_in_pattern : in_pattern f.
  Proof. apply in_pattern_spec. exists []. split; auto. apply validity. Qed.

  Lemma pattern_induction (P : nat -> Prop) :
    P f -> (forall u v, in_pattern u -> P u -> In v (args g u) -> in_pattern v -> P v) -> forall v, in_pattern v -> P v.
  Proof.
    intros base step v (p & H & ->)%in_pattern_spec. induction p as [|i q IH]; auto.
    destruct (argument_spec i q) as [? edge]; [now apply validity|].
    apply (step (node_at g f q)); auto; apply in_pattern_spec; eauto.
  Qed.

  Lemma pattern_live v : in_pattern v -> live g v.
  Proof. revert v. apply pattern_induction; [apply validity|eauto with paths]. Qed.

  Lemma instance_cases x :
    In x (top R :: flat_map snd (rhs R)) -> in_contractum (instance g f x) \/ exit g in_pattern (instance g f x).
  Proof.
    intros H%validity. destruct x as [k|[|i q]]; [left|discriminate|right].
    - apply Nat.ltb_lt in H. unfold in_contractum. simpl. lia.
    - apply argument_spec in H as []. eexists. split; eauto. apply in_pattern_spec. eauto.
  Qed.

  (** The arguments that the right side gives to a made node. *)
  Definition built u := map (instance g f) (snd (nth (u - size g) (rhs R) (0, []))).

  Lemma built_cases u w : in_contractum u -> In w (built u) -> in_contractum w \/ exit g in_pattern w.
  Proof.
    intros [] (x & <- & ?)%in_map_iff. apply instance_cases. right. apply in_flat_map.
    eexists. split; [|eassumption]. apply nth_In. lia.
  Qed.

  Lemma contractum_args u : in_contractum u -> args g' u = map (redirect f e) (built u).
  Proof. intros []. now apply replace_made_args. Qed.

  Lemma rewrite_replaces : replaces g g' f e in_contractum in_pattern.
  Proof.
    destruct validity as (Lf & _ & _ & _ & collapse). constructor; auto using pattern_live.
    - apply is_correct.
    - apply (live_below is_correct) in Lf. lia.
    - simpl. lia.
    - intros. now apply replace_old_args.
    - intros u v Mu. rewrite contractum_args, in_map_iff by auto. intros (w & <- & ?). eauto using built_cases.
    - apply instance_cases. now left.
    - intros a x ? outside. revert x. apply pattern_induction; auto.
      intros u v _ ? ? ?. apply (avoids_edge g a u); congruence.
  Qed.

  (** * Climbing *)

  Notation climb := (climb g D f R).
  Definition climbs n := in_pattern n /\ n <> f /\ n <> root g.

  Lemma climb_turn k n : climbs n /\ climb (S k) n = climb k (D n) \/ ~ climbs n /\ forall j, climb j n = n.
  Proof.
    assert (test : reflect (climbs n) (mem n (pattern g f R) && negb (n =? f) && negb (n =? root g))).
    { apply iff_reflect. unfold climbs, in_pattern. rewrite !andb_true_iff, !negb_true_iff, !Nat.eqb_neq, mem_true. tauto. }
    inversion test as [? E|? E]; [left|right]; split; auto; [|intros []; auto]; simpl; now rewrite <- E.
  Qed.

  Lemma enough_turns k : forall p n j, path g p n -> length p <= k -> length p <= j -> climb k n = climb j n.
  Proof.
    induction k; intros p n [|j] P ? ?; try (destruct P; simpl in *; lia).
    destruct (climb_turn k n) as [[up ->]|[_ stop]]; [|now rewrite !stop].
    destruct (climb_turn j n) as [[_ ->]|[]]; [|tauto].
    destruct (stored_is_nearer is_correct p n P) as (q & Q & ?); [apply up|]. apply (IHk q); auto; lia.
  Qed.

  Definition above n := climb (size g) n.

  Lemma above_cases n : live g n -> climbs n /\ above n = above (D n) \/ ~ climbs n /\ above n = n.
  Proof.
    intros (p & P & ?)%short_path; [|apply is_correct]. unfold above.
    destruct (climb_turn (size g) n) as [[? <-]|[]]; auto. left. split; auto. apply (enough_turns _ p); auto.
  Qed.

  Lemma above_dominates n : live g n -> dominates g (above n) n /\ ~ climbs (above n).
  Proof.
    revert n. apply (attribute_induction is_correct).
    - destruct (above_cases (root g)) as [[(_ & _ & ?) _]|[? ->]]; now auto with paths.
    - intros n Ln inner []. destruct (above_cases n Ln) as [[_ ->]|[? ->]]; auto with paths.
      split; auto. apply (dominates_trans g _ (D n)); auto. now apply (stored is_correct).
  Qed.

  (** Climbing from a node's stored dominator ends at a proper dominator, which is [f] or is clear of the step. *)
  Lemma above_stored n : live g n -> n <> root g ->
    let a := above (D n) in a <> n /\ dominates g a n /\ (a <> f -> is_clear (g := g) (old := f) (inside := in_pattern) a).
  Proof.
    intros Ln inner a. destruct (stored is_correct n Ln inner) as (LD & _ & ?).
    destruct (above_dominates _ LD) as [high stop]. fold a in high, stop. split; [|split].
    - intros E. rewrite E in high. now apply (stored_is_above is_correct n (D n)).
    - eauto using dominates_trans.
    - repeat split; eauto using dominator_live.
      destruct (Nat.eq_dec a (root g)) as [->|]; auto with paths. unfold climbs in stop. tauto.
  Qed.

  (** * The proposition *)

  Lemma made_node_correct n : in_contractum n -> n <> root g' ->
    let a := if n =? e then D f else e in a <> n /\ dominates g' a n.
  Proof.
    intros ? ?. destruct (Nat.eqb_spec n e) as [->|].
    - now apply (made_new_inherits rewrite_replaces).
    - split; auto. apply (new_dominates rewrite_replaces). now left.
  Qed.

  (** This is where a collapse differs from the paper's rule: an old [e] takes [D f] only if [f] dominated it. *)
  Lemma below_f_correct n : live g n -> n <> root g' -> dominates g f n ->
    let a := if n =? e then D f else e in a <> n /\ dominates g' a n.
  Proof.
    intros Ln inner below. destruct (Nat.eqb_spec n e) as [->|]; simpl.
    - apply (new_inner rewrite_replaces) in inner. destruct (above_old_is_clear rewrite_replaces is_correct inner). split.
      + apply (stored_is_above is_correct); auto. apply validity.
      + apply (still_dominates rewrite_replaces); eauto using dominates_trans.
    - split; auto. apply (new_dominates rewrite_replaces). now right.
  Qed.

  Theorem repaired_rewrite_correct : correct g' (repaired_rewrite g D f R).
  Proof.
    split; [exact (finite_after rewrite_replaces)|]. intros n Ln inner. unfold repaired_rewrite.
    destruct (live_after rewrite_replaces n Ln) as [Mn|[Lg ?]].
    - rewrite leb_correct by apply Mn. now apply made_node_correct.
    - rewrite leb_correct_conv by now apply (live_below is_correct). fold (above (D n)).
      destruct (above_stored n Lg) as (? & high & ?); [now apply (old_inner rewrite_replaces)|].
      destruct (Nat.eqb_spec (above (D n)) f) as [E|]; simpl negb; cbv iota.
      + rewrite E in high. now apply below_f_correct.
      + split; auto. apply (still_dominates rewrite_replaces); auto.
  Qed.
End Rewrite.
