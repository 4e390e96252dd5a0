(** Ways between nodes, and what the lack of a cycle rules out. *)
Require Export Paths.

Section Cycles.
  Context {g : graph}.

  Lemma reaches_trans u v w : reaches g u v -> reaches g v w -> reaches g u w.
  Proof. induction 2; eauto using reaches. Qed.

  Lemma dominator_reaches a n : live g n -> dominates g a n -> reaches g a n.
  Proof.
    revert n. apply (live_induction g (fun n => _ -> reaches g a n)).
    - intros ->%dominates_root. constructor.
    - intros u v _ ? ? ?. destruct (Nat.eq_dec v a) as [->|]; eauto using reaches, dominates_parent.
  Qed.

  Lemma back_to_dominator a n : live g n -> dominates g a n -> a <> n -> reaches g n a -> on_cycle g n.
  Proof.
    intros Ln above differ back. destruct (dominator_reaches a n Ln above) as [|u w]; [tauto|].
    exists u. eauto using reaches_trans.
  Qed.

  Lemma rising_is_acyclic : (forall u v, In v (args g u) -> u < v) -> acyclic g.
  Proof.
    intros rises n _ (u & way & ?%rises). enough (n <= u) by lia.
    clear -rises way. induction way as [|? ? _ ? ?%rises]; lia.
  Qed.
End Cycles.
