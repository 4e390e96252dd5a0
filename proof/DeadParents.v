(** Bubbling stays correct when dead nodes are listed as parents. They join the region and are cloned, but no live node
    leads to them or to their clones. *)
Require Export Runtime Bubble.

(** Two graphs that differ only in their garbage have the same paths. *)
Lemma same_paths g h : root h = root g -> (forall u, live g u -> args h u = args g u) ->
  forall p n, path h p n -> path g p n.
Proof.
  intros same_root same_args. induction 1 as [|p u v _ P edge]; [rewrite same_root; constructor|].
  apply (path_edge g p u); auto. rewrite <- same_args; auto. now exists p.
Qed.

Section DeadParents.
  Context {g : graph} {D : nat -> nat} {listed : nat -> list nat} {c : nat}.
  Hypothesis is_correct : correct g D.
  Hypothesis lists : lists_parents g listed.
  Hypothesis applies : can_bubble g c = true.

  Notation g' := (bubbled g D c).
  Notation h := (listed_bubbled g D listed c).

  Lemma listed_spec u v : live g u -> In u (listed v) <-> In v (args g u).
  Proof. intros. rewrite !(count_occ_In Nat.eq_dec). now rewrite (proj2 (lists u v)). Qed.

  Lemma same_region v : live g v -> mem v (listed_region g D listed c) = mem v (region g D c).
  Proof.
    intros Lv. apply eq_iff_eq_true. rewrite !mem_true. split.
    - intros H. revert v H Lv. apply (close_least _ (fun v => live g v -> In v (region g D c))).
      + intros v u IH. destruct (Nat.eqb_spec v (D c)); [easy|]. intros edge Lu. apply listed_spec in edge; auto.
        apply (region_up is_correct applies v); auto. apply IH. eauto with paths.
      + intros v [<-|[]] _. apply c_in_region.
    - clear Lv. revert v. apply (region_induction is_correct applies); [apply close_keeps; now left|].
      intros v u _ ? differ%Nat.eqb_neq ? ?. apply close_spec with (u := v); auto; [|rewrite differ; now apply listed_spec].
      apply (close_least _ (fun v => v < size g)).
      + intros x y _. destruct (x =? D c); [easy|apply lists].
      + intros x [<-|[]]. apply (live_below is_correct), (choice_spec applies).
  Qed.

  Lemma same_args u : live g' u -> args h u = args g' u.
  Proof.
    intros Lu. cbn [listed_bubbled bubbled replace args]. f_equal.
    destruct (Nat.ltb_spec u (size g)), (Nat.eqb_spec u (new_choice g)); auto.
    destruct (survivors is_correct applies u Lu) as [[|(s & x & Cx & ->)]|[?%(live_below is_correct) _]]; try lia.
    rewrite original_of_clone by now apply (cloned_below is_correct applies). apply map_ext_in. intros v edge.
    rewrite same_region; auto. destruct Cx as [?%(region_live is_correct applies) _].
    destruct (Nat.eqb_spec v c) as [->|]; eauto using (alternative_edge applies) with paths.
  Qed.

  (** With dead nodes in its list, an alternative may not seem to have one edge in. If it does seem to, it has. *)
  Lemma one_listed s : length (listed (alternative g c s)) = 1 -> one_edge_in g (alternative g c s) = true.
  Proof.
    destruct (choice_spec applies) as [Lc _]. pose proof (alternative_edge applies s) as edge.
    set (n := alternative g c s) in *. intros one. assert (only : listed n = [c]).
    { apply listed_spec in edge; auto. destruct (listed n) as [|? []]; try discriminate. now destruct edge as [->|[]]. }
    apply (one_edge_in_spec is_correct n c); auto. split.
    - rewrite <- (proj2 (lists c n)), only by auto. simpl. now destruct (Nat.eq_dec c c).
    - intros w. split; [|now intros ->]. intros [? among%listed_spec]; auto. rewrite only in among. now destruct among as [|[]].
  Qed.

  Lemma stores_correctly n : live g' n -> n <> root g' ->
    listed_bubble g D listed c n <> n /\ dominates g' (listed_bubble g D listed c n) n.
  Proof.
    intros Ln inner. pose proof (proj2 (repaired_bubble_correct is_correct applies) n Ln inner) as repaired.
    unfold listed_bubble, repaired_bubble in *. destruct (Nat.eqb_spec n (new_choice g)); auto.
    destruct (survivors is_correct applies n Ln) as [[|(s & x & Cx & ->)]|[Lg outside]]; [easy|..].
    - pose proof (cloned_below is_correct applies x Cx) as small. destruct (clone_range s x small).
      rewrite leb_correct, original_of_clone in * by auto. cbv zeta in *. destruct (Nat.eqb_spec x (D c)); auto.
      rewrite same_region; auto. apply (stored is_correct).
      + apply (region_live is_correct applies), Cx.
      + now apply (cloned_inner is_correct applies).
    - clear repaired. rewrite leb_correct_conv by now apply (live_below is_correct).
      assert (owned : forall s, (n =? alternative g c s) && (length (listed n) =? 1) = true ->
        clone g s (D c) <> n /\ dominates g' (clone g s (D c)) n).
      { intros s [->%Nat.eqb_eq ?%Nat.eqb_eq]%andb_true_iff.
        split; [|apply (owned_alternative is_correct applies); auto using one_listed].
        apply (live_below is_correct) in Lg. destruct s; simpl; lia. }
      destruct ((n =? alternative g c Left) && _) eqn:?; auto. destruct ((n =? alternative g c Right) && _) eqn:?; auto.
      rewrite same_region; [now apply (bystander_correct is_correct applies)|].
      apply (stored is_correct); auto. apply (old_inner (bubble_replaces is_correct applies)); auto.
      intros ->. apply outside, (d_is_cloned is_correct applies).
  Qed.

  Theorem listed_bubble_correct : correct h (listed_bubble g D listed c).
  Proof.
    pose proof (same_paths g' h eq_refl same_args) as paths.
    assert (alive : forall n, live h n -> live g' n) by (intros n [p ?]; exists p; auto).
    split; intros n Ln%alive.
    - now apply (repaired_bubble_correct is_correct applies).
    - intros inner. destruct (stores_correctly n Ln inner) as [? above]. split; auto. intros p ?%paths. auto.
  Qed.
End DeadParents.
