(** The tree of a correct attribute, and what nesting says about it. *)
Require Export Paths.

(** Induction over the proper dominators of a node. *)
Lemma dominator_induction g (P : nat -> Prop) :
  (forall n, live g n -> (forall a, a <> n -> dominates g a n -> P a) -> P n) -> forall n, live g n -> P n.
Proof.
  intros step n [p H]. remember (length p) as k eqn:E. revert n p H E.
  induction k as [k IH] using lt_wf_ind. intros n p H ->. apply step; [now exists p|].
  intros a ? above. destruct (path_prefix g p n a H (above p H)) as (q & ? & _ & _ & _ & ?). eauto.
Qed.

Section Tree.
  Context {g : graph} {D : nat -> nat}.
  Notation ancestor := (ancestor g D).

  Lemma ancestor_trans a b n : ancestor a b -> ancestor b n -> ancestor a n.
  Proof. induction 2; auto using ancestor_up. Qed.

  Lemma ancestor_stored n : n <> root g -> ancestor (D n) n.
  Proof. auto using ancestor_up, ancestor_self. Qed.

  Lemma ancestor_proper a n : ancestor a n -> a <> n -> n <> root g /\ ancestor a (D n).
  Proof. destruct 1; tauto. Qed.

  Lemma ancestor_of_root a : ancestor a (root g) -> a = root g.
  Proof. inversion 1; congruence. Qed.

  (** A subtree of a nested attribute is entered only at its top. *)
  Lemma entered_at_top a u v : nested g D -> live g u -> In v (args g u) -> ancestor a v -> a <> v -> ancestor a u.
  Proof. intros ? ? ? A differ. destruct (ancestor_proper a v A differ). eauto using ancestor_trans. Qed.

  Hypothesis is_correct : correct g D.

  Lemma ancestor_dominates a n : ancestor a n -> live g n -> dominates g a n.
  Proof.
    induction 1 as [|n inner _ IH]; auto with paths. intros Ln.
    destruct (stored is_correct n Ln inner) as (? & _ & ?). eauto using dominates_trans.
  Qed.

  Lemma ancestor_live a n : ancestor a n -> live g n -> live g a.
  Proof. eauto using dominator_live, ancestor_dominates. Qed.

  Lemma ancestor_antisym a b : live g a -> ancestor a b -> ancestor b a -> a = b.
  Proof. intros. apply (dominates_antisym g); eauto using ancestor_dominates, ancestor_live. Qed.

  Lemma root_is_ancestor n : live g n -> ancestor (root g) n.
  Proof. revert n. apply (attribute_induction is_correct); auto using ancestor_self, ancestor_up. Qed.

  Lemma immediate_nested : immediate g D -> nested g D.
  Proof.
    intros closest. assert (all : forall a n, live g n -> dominates g a n -> ancestor a n).
    { intros a. apply (attribute_induction is_correct (fun n => _ -> ancestor a n)).
      - intros ->%dominates_root. constructor.
      - intros n ? ? ? ?. destruct (Nat.eq_dec a n) as [->|]; auto using ancestor_self, ancestor_up. }
    intros u v ? ? ?. destruct (stored is_correct v) as (_ & ? & ?); eauto using dominates_parent with paths.
  Qed.
End Tree.

#[export] Hint Resolve ancestor_self ancestor_stored : paths.
