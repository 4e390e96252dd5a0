(** The repaired rewrite keeps the attribute nested, unless the pattern holds what [f] stores, which takes a cycle. *)
Require Import Rewrite Nesting.

Section Nested.
  Context {g : graph} {D : nat -> nat} {f : nat} {R : rule}.
  Hypothesis is_correct : correct g D.
  Hypothesis applies : can_rewrite g f R = true.
  Hypothesis is_nested : nested g D.
  Hypothesis pattern_is_below : f <> root g -> ~ In (D f) (pattern g f R).

  Notation g' := (rewritten g f R).
  Notation D' := (repaired_rewrite g D f R).
  Notation e := (contractum g f R).
  Notation made := (@in_contractum g R).
  Notation inside := (@in_pattern g f R).
  Notation climbs := (@climbs g f R).
  Notation above := (@above g D f R).
  Notation step := (rewrite_replaces is_correct applies).
  Notation still_correct := (repaired_rewrite_correct is_correct applies).

  (** * Climbing, in the tree *)

  Lemma above_is_ancestor n : live g n -> ancestor g D (above n) n.
  Proof.
    revert n. apply (attribute_induction is_correct).
    - destruct (@above_cases g D f R is_correct (root g)) as [[(_ & _ & ?) _]|[_ ->]]; now auto with paths.
    - intros n Ln ? ?. destruct (@above_cases g D f R is_correct n Ln) as [[_ ->]|[_ ->]]; now constructor.
  Qed.

  Lemma climb_stops_by a n : ~ climbs a -> ancestor g D a n -> live g n -> ancestor g D a (above n).
  Proof.
    intros stop. induction 1 as [|n inner A IH]; intros Ln; destruct (@above_cases g D f R is_correct _ Ln) as [[? ->]|[_ ->]].
    - tauto.
    - constructor.
    - now apply IH, (stored is_correct).
    - now constructor.
  Qed.

  Lemma f_stops : ~ climbs f.
  Proof. now intros (_ & ? & _). Qed.

  (** From an ancestor of a pattern node, the climb ends at [f] or above it. *)
  Lemma climb_from_pattern p : inside p -> forall a, ancestor g D a p -> ancestor g D (above a) f.
  Proof.
    pose proof (old_live step) as Lf. revert p. apply (pattern_induction applies (fun p => forall a, ancestor g D a p -> ancestor g D (above a) f)).
    - intros a A. apply (ancestor_trans _ a); eauto using above_is_ancestor, (ancestor_live is_correct).
    - intros u v Lu%(pattern_live applies) IH edge Pv a A.
      destruct (Nat.eq_dec a v) as [->|]; [|eauto using entered_at_top].
      destruct (@above_cases g D f R is_correct v) as [[up ->]|[stop ->]]; eauto with paths.
      + apply IH, is_nested; auto. apply up.
      + destruct (Nat.eq_dec v f) as [->|]; auto with paths.
        destruct (Nat.eq_dec v (root g)) as [->|]; [now apply root_is_ancestor|now destruct stop].
  Qed.

  Lemma climb_from_exit w : exit g inside w -> w <> root g -> ancestor g D (above (D w)) f.
  Proof. intros (p & Pp & ?) ?. apply (climb_from_pattern p); auto. apply is_nested; auto. now apply (pattern_live applies). Qed.

  (** * What the new attribute is *)

  Lemma stores_made n : made n -> D' n = if n =? e then D f else e.
  Proof. intros []. unfold repaired_rewrite. now rewrite leb_correct. Qed.

  Lemma stores_old n : live g n ->
    above (D n) <> f /\ D' n = above (D n) \/ above (D n) = f /\ D' n = if n =? e then D f else e.
  Proof.
    intros ?%(live_below is_correct). unfold repaired_rewrite. rewrite leb_correct_conv by auto. fold (above (D n)).
    destruct (Nat.eqb_spec (above (D n)) f); auto.
  Qed.

  Lemma root_cases : root g = f /\ root g' = e \/ root g <> f /\ root g' = root g.
  Proof. apply redirect_cases. Qed.

  Definition under_f n := made n \/ live g n /\ ancestor g D f n.

  (** What lay under [f] survives only if [e] is made, or lay there too. *)
  Lemma survives_through_e n : live g' n -> under_f n -> under_f e.
  Proof.
    revert n. apply (live_induction g' (fun n => under_f n -> under_f e)).
    - destruct root_cases as [[_ ->]|[? ->]]; auto.
      intros [[]%(made_is_not_old step)|[_ ?%ancestor_of_root]]; [apply live_root|congruence].
    - intros u v [Mu|[Lu _]]%(live_after step) IH edge; [intros _; apply IH; now left|].
      apply (old_edge_after step) in edge as (w & -> & ?); auto.
      destruct (redirect_cases f e w) as [[_ ->]|[? ->]]; auto.
      intros [[]%(made_is_not_old step)|[_ ?]]; [eauto with paths|]. apply IH. right. eauto using entered_at_top.
  Qed.

  Lemma e_inherits : under_f e -> f <> root g -> e <> root g' /\ D' e = D f.
  Proof.
    intros under ?. destruct root_cases as [[]|[_ ->]]; [congruence|]. destruct under as [Me|[Le A]].
    - rewrite stores_made, Nat.eqb_refl by auto. split; auto.
      intros E. apply (made_is_not_old step _ Me). rewrite E. apply live_root.
    - destruct (ancestor_proper f e A) as [inner up]; [apply not_eq_sym, step|]. split; auto.
      destruct (new_node step) as [[]%(made_is_not_old step)|bound]; auto.
      destruct (stores_old e Le) as [[differ _]|[_ ->]]; [destruct differ|now rewrite Nat.eqb_refl].
      symmetry. apply (ancestor_antisym is_correct); [apply step| |now apply climb_from_exit].
      apply climb_stops_by; auto using f_stops. now apply (stored is_correct).
  Qed.

  (** * Ancestors that stay *)

  Lemma climbed n a : live g n -> ~ climbs a -> ancestor g D a n -> a <> n ->
    let b := above (D n) in n <> root g /\ ancestor g D a b /\ ancestor g D b n /\ b <> n.
  Proof.
    intros Ln stop A differ. destruct (ancestor_proper a n A differ) as [inner up].
    destruct (stored is_correct n Ln inner) as [LD _]. repeat split; auto using climb_stops_by.
    - apply ancestor_up; auto using above_is_ancestor.
    - now apply (above_stored is_correct).
  Qed.

  Lemma e_is_ancestor n : live g n -> live g' n -> ancestor g D f n -> ancestor g' D' e n.
  Proof.
    revert n. apply (dominator_induction g (fun n => live g' n -> _ -> ancestor g' D' e n)). intros n Ln IH L' A.
    destruct (Nat.eq_dec n e) as [->|differ]; [constructor|].
    destruct (live_after step n L') as [[]%(made_is_not_old step)|[_ ?]]; auto.
    destruct (climbed n f) as (? & ? & ? & ?); auto using f_stops.
    assert (inner : n <> root g') by (destruct root_cases as [[_ ->]|[_ ->]]; auto).
    destruct (stored still_correct n L' inner) as [LD _]. apply ancestor_up; auto.
    destruct (stores_old n Ln) as [[_ E]|[_ ->]].
    - rewrite E in *. auto using (ancestor_dominates is_correct).
    - rewrite (proj2 (Nat.eqb_neq _ _) differ). constructor.
  Qed.

  Lemma stays_ancestor a n : ~ climbs a -> a <> f -> live g n -> live g' n -> ancestor g D a n -> ancestor g' D' a n.
  Proof.
    intros stop other. revert n. apply (dominator_induction g (fun n => live g' n -> _ -> ancestor g' D' a n)).
    intros n Ln IH L' A. destruct (Nat.eq_dec a n) as [->|differ]; [constructor|].
    destruct (climbed n a) as (inner & ab & bn & ?); auto. destruct (stores_old n Ln) as [[? E]|[E _]].
    - assert (inner' : n <> root g').
      { destruct root_cases as [[F ->]|[_ ->]]; auto. intros ->.
        destruct (new_node step) as [[]%(made_is_not_old step)|bound]; auto.
        apply climb_from_exit in bound; auto. rewrite <- F in bound at 3. apply ancestor_of_root in bound. congruence. }
      destruct (stored still_correct n L' inner') as [LD _]. apply ancestor_up; auto.
      rewrite E in *. auto using (ancestor_dominates is_correct).
    - rewrite E in *. destruct (ancestor_proper a f ab other) as [f_inner up].
      destruct e_inherits as [e_inner inherits]; auto; [apply (survives_through_e n); [|right]; auto|].
      assert (en : ancestor g' D' e n) by now apply e_is_ancestor.
      destruct (stored still_correct e) as [LD _]; eauto using (ancestor_live still_correct).
      apply (ancestor_trans _ e), en. apply ancestor_up; auto. rewrite inherits in *.
      apply (ancestor_dominates is_correct) in bn; auto. destruct (stored is_correct f (old_live step) f_inner) as (_ & _ & ?).
      apply IH; eauto using dominates_trans. apply (stored_is_above is_correct); auto. apply step.
  Qed.

  Lemma stored_by_f_stays u : f <> root g -> live g u -> live g' u -> ancestor g D (D f) u -> ancestor g' D' (D f) u.
  Proof.
    intros inner. apply stays_ancestor; [intros []; now apply pattern_is_below|].
    apply (stored is_correct); auto. apply step.
  Qed.

  Lemma climb_stays v u : live g v -> v <> root g -> above (D v) <> f ->
    live g u -> live g' u -> ancestor g D (above (D v)) u -> ancestor g' D' (above (D v)) u.
  Proof. intros. apply stays_ancestor; auto. now apply (above_dominates is_correct), (stored is_correct). Qed.

  (** * Each kind of edge *)

  Lemma kept_edge u v : live g u -> live g' u -> In v (args g u) -> v <> f -> v <> root g' -> ancestor g' D' (D' v) u.
  Proof.
    intros Lu L' edge ? inner'. assert (Lv : live g v) by eauto with paths.
    assert (inner : v <> root g) by now apply (old_inner step).
    assert (A : ancestor g D (above (D v)) u).
    { apply (ancestor_trans _ (D v)); auto. now apply above_is_ancestor, (stored is_correct). }
    destruct (stores_old v Lv) as [[? ->]|[E ->]]; [now apply climb_stays|rewrite E in A].
    destruct (Nat.eqb_spec v e) as [->|]; [|now apply e_is_ancestor].
    apply (new_inner step) in inner'. apply stored_by_f_stays; eauto using ancestor_trans with paths.
  Qed.

  Lemma redirected_edge u : live g u -> live g' u -> In f (args g u) -> e <> root g' -> ancestor g' D' (D' e) u.
  Proof.
    intros Lu L' edge inner'. pose proof (new_inner step inner') as f_inner. pose proof (is_nested u f Lu edge f_inner) as A.
    destruct (new_node step) as [|bound]; [rewrite stores_made, Nat.eqb_refl by auto; now apply stored_by_f_stays|].
    pose proof (exit_live step e bound) as Le. assert (e <> root g) by (apply (old_inner step); auto; apply step).
    destruct (stores_old e Le) as [[differ ->]|[_ ->]]; [|rewrite Nat.eqb_refl; now apply stored_by_f_stays].
    apply climb_stays; auto. apply (ancestor_trans _ (D f)), A. apply ancestor_proper; auto using climb_from_exit.
  Qed.

  Lemma made_edge u v : made u -> live g' u -> In v (args g' u) -> v <> root g' -> ancestor g' D' (D' v) u.
  Proof.
    intros Mu L' edge inner'.
    assert (Me : made e).
    { destruct (new_node step) as [|?%(exit_live step)%(live_below is_correct)]; auto.
      destruct (validity applies) as (_ & _ & _ & _ & ?), Mu. lia. }
    assert (eu : ancestor g' D' e u).
    { destruct (Nat.eq_dec u e) as [->|differ]; [constructor|]. apply ancestor_up.
      - destruct root_cases as [[_ ->]|[_ ->]]; auto. intros ->. apply (made_is_not_old step _ Mu), live_root.
      - rewrite stores_made, (proj2 (Nat.eqb_neq _ _) differ) by auto. constructor. }
    assert (high : f <> root g -> live g' (D f) /\ ancestor g' D' (D f) u).
    { intros [e_inner <-]%e_inherits; [|now left]. split; [|eauto using ancestor_trans with paths].
      apply (stored still_correct); eauto using (ancestor_live still_correct). }
    assert (as_made : ancestor g' D' (if v =? e then D f else e) u).
    { destruct (Nat.eqb_spec v e) as [->|]; auto. now apply high, (new_inner step). }
    destruct (made_args step u v Mu edge) as (w & E & kind).
    destruct (redirect_cases f e w) as [[_ F]|[? F]]; rewrite F in E; subst v; [now rewrite stores_made|].
    destruct kind as [|bound]; [now rewrite stores_made|].
    pose proof (exit_live step w bound) as Lw. assert (w <> root g) by now apply (old_inner step).
    destruct (stores_old w Lw) as [[differ ->]|[_ ->]]; auto.
    destruct (ancestor_proper (g := g) (D := D) (above (D w)) f) as [f_inner ?]; auto using climb_from_exit.
    destruct (high f_inner). apply (ancestor_trans _ (D f)); auto.
    apply climb_stays; auto. apply (stored is_correct); auto. apply step.
  Qed.

  Lemma rewrite_nested : nested g' D'.
  Proof.
    intros u v L' edge inner. destruct (live_after step u L') as [|[Lu _]]; [now apply made_edge|].
    apply (old_edge_after step) in edge as (w & -> & ?); auto.
    destruct (redirect_cases f e w) as [[-> E]|[? E]]; rewrite E in *; auto using redirected_edge, kept_edge.
  Qed.
End Nested.
