(** A fork keeps the stored dominators correct. Each path after it is an old path with clones in place of some nodes, and
    with the choice left out. *)
Require Export Runtime Cycles.
Require Bubble.

Section Fork.
  Context {g : graph} {D : nat -> nat} {before after : list nat} {a c : nat}.
  Hypothesis is_correct : correct g D.
  Hypothesis applies : can_fork g before after a c.

  Notation g' := (forked g before after a c).
  Notation clone := (clone g).
  Notation copy := (copy g a c).
  Notation inside v := (In v (fork_region g a c)).
  Definition has_clone x := inside x /\ x <> c.

  Lemma task_edge : In a (args g (root g)).
  Proof. destruct applies as [-> _]. apply in_elt. Qed.

  Lemma no_edge_to_root u : live g u -> ~ In (root g) (args g u).
  Proof.
    intros ? ?. destruct applies as (_ & none & _).
    enough (listed : In u (parents g (root g))) by now rewrite none in listed.
    apply parents_spec; auto. apply is_correct.
  Qed.

  (** * The region *)

  Lemma reaches_live u v : live g u -> reaches g u v -> live g v.
  Proof. induction 2; eauto with paths. Qed.

  Lemma below_task v : reaches g a v -> live g v /\ v <> root g.
  Proof.
    assert (step : forall u w, live g u -> In w (args g u) -> live g w /\ w <> root g).
    { intros u w ? ?. split; [eauto with paths|]. intros ->. now apply (no_edge_to_root u). }
    induction 1 as [|u w _ []]; eauto using task_edge with paths.
  Qed.

  Lemma reached_spec u v : live g u -> In v (reached g u) <-> reaches g u v.
  Proof.
    intros Lu. assert (sound : forall w, In w (reached g u) -> reaches g u w).
    { apply close_least; [eauto using reaches|]. intros w [<-|[]]. constructor. }
    split; auto. induction 1 as [|v w]; [apply close_keeps; now left|].
    apply close_spec with (u := v); auto. intros x ?%sound. eauto using (live_below is_correct), reaches_live.
  Qed.

  Lemma inside_spec v : inside v <-> reaches g a v /\ reaches g v c.
  Proof.
    unfold fork_region. rewrite filter_In, mem_true, (reached_spec a) by (apply below_task; constructor).
    split; intros [way ?]; split; auto; apply (reached_spec v); auto; now apply below_task.
  Qed.

  Lemma c_inside : inside c.
  Proof. apply inside_spec. split; [apply applies|constructor]. Qed.

  Lemma a_inside : inside a.
  Proof. apply inside_spec. split; [constructor|apply applies]. Qed.

  Lemma inside_live x : inside x -> live g x /\ x <> root g.
  Proof. intros []%inside_spec. now apply below_task. Qed.

  Lemma cloned_small x : has_clone x -> x < size g.
  Proof. intros [[]%inside_live _]. now apply (live_below is_correct). Qed.

  Lemma clone_is_new s x : ~ live g (clone s x).
  Proof. intros ?%(live_below is_correct). destruct s; simpl in *; lia. Qed.

  Lemma same_clone s t x y : has_clone x -> has_clone y -> clone s x = clone t y -> s = t /\ x = y.
  Proof. intros ?%cloned_small ?%cloned_small. destruct s, t; simpl; split; auto; lia. Qed.

  (** * The edges after the fork *)

  (** [leads u w]: before the fork an edge led from [u] to [w], or two did through [c]. *)
  Definition leads u w := In w (args g u) \/ In c (args g u) /\ In w (args g c).

  Lemma avoids_leads b u w : avoids g b u -> leads u w -> c <> b -> w <> b -> avoids g b w.
  Proof. intros ? [|[]] ? ?; eauto with paths. Qed.

  (** On side [s], the node [u'] stands for [u]. *)
  Definition source s u' u := u' = root g /\ u = root g \/ has_clone u /\ u' = clone s u.

  Inductive edge_after u' : nat -> Prop :=
  | kept v : live g u' -> In v (args g u') -> edge_after u' v
  | to_clone s u w : source s u' u -> leads u w -> has_clone w -> (u = root g -> a <> c -> w = a) -> edge_after u' (clone s w)
  | to_shared s u w : source s u' u -> leads u w -> live g w -> ~ reaches g w c -> edge_after u' w.

  Lemma edge_to_copy s u' u v :
    source s u' u -> In v (args g u) -> reaches g a v -> (u = root g -> v = a) -> edge_after u' (copy s v).
  Proof.
    intros from edge below task. destruct applies as (_ & _ & _ & is_choice).
    unfold Runtime.copy. set (w := if v =? c then _ else _).
    assert (leads u w /\ reaches g a w /\ w <> c /\ (v <> c -> w = v)) as (? & way & ? & same).
    { pose proof (Bubble.alternative_edge is_choice s) as alternative. unfold leads, w.
      destruct (Nat.eqb_spec v c) as [->|]; repeat split; eauto using reaches; try tauto.
      intros E. rewrite E in alternative. now apply (Bubble.choice_spec is_choice). }
    cbv zeta. destruct (mem_spec w (fork_region g a c)) as [|outside].
    - apply (to_clone _ s u); auto; [now split|]. intros <-%task. auto.
    - apply (to_shared _ s u); auto; [now apply below_task|]. contradict outside. now apply inside_spec.
  Qed.

  Definition is_node v := live g v \/ exists s x, has_clone x /\ v = clone s x.

  Lemma edge_cases u v : is_node u -> In v (args g' u) -> edge_after u v.
  Proof.
    cbn [forked args]. destruct (Nat.eqb_spec u (root g)) as [->|inner].
    - intros _. destruct applies as [tasks _]. rewrite !in_app_iff.
      intros [|[[<-|[<-|[]]]|]].
      2, 3: apply (edge_to_copy _ _ (root g)); unfold source; auto using task_edge, reaches_self.
      all: apply kept; auto with paths; rewrite tasks, !in_app_iff; auto.
    - intros [Lu|(s & x & Cx & ->)].
      + rewrite (proj2 (Nat.ltb_lt _ _)) by now apply (live_below is_correct). now apply kept.
      + pose proof (cloned_small x Cx) as small. destruct (@Bubble.clone_range g s x small).
        rewrite (proj2 (Nat.ltb_ge _ _)), Bubble.side_of_clone, Bubble.original_of_clone by auto.
        intros (w & <- & ?)%in_map_iff. destruct (Cx) as [within _]. apply (edge_to_copy s _ x); unfold source; auto.
        * apply inside_spec in within as []. eauto using reaches.
        * now apply inside_live in within.
  Qed.

  Lemma nodes_after v : live g' v -> is_node v.
  Proof.
    revert v. apply live_induction; [left; apply (live_root g)|].
    intros u v _ ? []%edge_cases; auto; unfold is_node; eauto 6 with paths.
  Qed.

  Lemma live_edge_cases u v : live g' u -> In v (args g' u) -> edge_after u v.
  Proof. auto using edge_cases, nodes_after. Qed.

  (** * Old nodes *)

  (** No clone leads to an old node of the region, so no new path does. *)
  Lemma inside_keeps b n : inside n -> dominates g b n -> dominates g' b n.
  Proof.
    intros within above. apply (certificate g' b (fun v => live g v -> reaches g v c -> avoids g b v)).
    - simpl. auto with paths.
    - intros u v Lu IH []%live_edge_cases differ Lv way; auto; [|now apply clone_is_new in Lv|tauto].
      apply (avoids_edge g b u); auto. apply IH; auto. apply (reaches_trans u v0); eauto using reaches.
    - apply dominates_iff in above. intros H. apply above, H; [now apply inside_live|now apply inside_spec].
  Qed.

  (** A path that avoids a node outside the region stands for an old path that does. *)
  Lemma outside_keeps b n : ~ inside b -> live g n -> dominates g b n -> dominates g' b n.
  Proof.
    intros outside Ln above. assert (c <> b) by (intros <-; apply outside, c_inside).
    apply (certificate g' b (fun v => (live g v -> avoids g b v) /\ forall s x, has_clone x -> v = clone s x -> avoids g b x)).
    - split; [simpl; auto with paths|]. intros s x _ E. destruct (clone_is_new s x). rewrite <- E. apply (live_root g).
    - intros u' v Lu [old cloned] E%live_edge_cases differ; auto.
      assert (from : forall s u, source s u' u -> avoids g b u) by (intros s u [[-> ->]|[]]; eauto with paths).
      destruct E as [v|s u w ? ? Cw _|s u w ? ? Lw _]; split.
      + eauto with paths.
      + intros s x _ ->. destruct (clone_is_new s x). eauto with paths.
      + now intros ?%clone_is_new.
      + intros t x ? [_ <-]%same_clone; auto. apply (avoids_leads b u); eauto. destruct Cw. congruence.
      + eauto using avoids_leads.
      + intros t x _ ->. now apply clone_is_new in Lw.
    - apply dominates_iff in above. tauto.
  Qed.

  (** * Clones *)

  (** The clones of one side are entered from the root, at the copy of [a], and from each other. *)
  Lemma on_one_side s b (P : nat -> Prop) x :
    (forall w, leads (root g) w -> (a <> c -> w = a) -> w <> b -> P w) ->
    (forall u w, P u -> leads u w -> w <> b -> P w) ->
    has_clone x -> ~ P x -> dominates g' (clone s b) (clone s x).
  Proof.
    intros first next Cx never. apply (certificate g' _ (fun v => forall y, has_clone y -> v = clone s y -> P y)); auto.
    - intros _ y _ E. destruct (clone_is_new s y). rewrite <- E. apply (live_root g).
    - intros u' v Lu IH E%live_edge_cases differ y Cy; auto. destruct E as [v|t u w from ? Cw task|t u w _ _ Lw _].
      + intros ->. destruct (clone_is_new s y). eauto with paths.
      + intros [-> ->]%same_clone; auto. assert (y <> b) by congruence. destruct from as [[_ ->]|[? ->]]; eauto.
      + intros ->. now apply clone_is_new in Lw.
  Qed.

  Lemma clone_dominates s b x : has_clone b -> has_clone x -> dominates g b x -> dominates g' (clone s b) (clone s x).
  Proof.
    intros [[_ ?]%inside_live ?] Cx above%dominates_iff. apply (on_one_side s b (avoids g b)); auto.
    - intros w ? _ ?. apply (avoids_leads b (root g)); auto with paths.
    - intros u w ? ? ?. apply (avoids_leads b u); auto.
  Qed.

  Lemma task_dominates s x : a <> c -> has_clone x -> dominates g' (clone s a) (clone s x).
  Proof. intros. apply (on_one_side s a (fun _ => False)); auto. Qed.

  Theorem forked_correct : correct g' (on_fork g D a c).
  Proof.
    split.
    - intros n [?%(live_below is_correct)|(s & x & ?%cloned_small & ->)]%nodes_after; [|destruct s]; simpl; lia.
    - intros n Ln inner. assert (top : root g <> n /\ dominates g' (root g) n) by (split; [auto|apply (root_dominates g')]).
      unfold on_fork. destruct (nodes_after n Ln) as [old|(s & x & Cx & ->)].
      + rewrite (proj2 (Nat.ltb_lt _ _)) by now apply (live_below is_correct).
        destruct (stored is_correct n old inner) as (_ & ? & ?).
        destruct (mem_spec (D n) (fork_region g a c)), (mem_spec n (fork_region g a c)); simpl;
          auto using inside_keeps, outside_keeps.
      + pose proof (cloned_small x Cx) as small. destruct (@Bubble.clone_range g s x small).
        rewrite (proj2 (Nat.ltb_ge _ _)), Bubble.side_of_clone, Bubble.original_of_clone by auto. cbv zeta.
        destruct (Nat.eqb_spec x a); auto.
        assert (task : let b := if a =? c then root g else clone s a in b <> clone s x /\ dominates g' b (clone s x)).
        { destruct (Nat.eqb_spec a c); auto. split; auto using task_dominates. destruct s; simpl; lia. }
        destruct (stored is_correct x) as (_ & ? & ?); try apply inside_live, Cx.
        destruct (mem_spec (D x) (fork_region g a c)), (Nat.eqb_spec (D x) c); simpl; auto.
        split; [destruct s; simpl; lia|]. apply clone_dominates; auto. now split.
  Qed.
End Fork.
