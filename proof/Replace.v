(** What both kinds of step have in common. Made nodes take the place of [old], and their edges leave only to arguments of
    the nodes [inside] the pattern or the region. *)
Require Export Paths.

Lemma redirect_cases old new v : v = old /\ redirect old new v = new \/ v <> old /\ redirect old new v = v.
Proof. unfold redirect. destruct (Nat.eqb_spec v old); auto. Qed.

Definition exit g (inside : nat -> Prop) w := exists x, inside x /\ In w (args g x).

Record replaces {g g' old new} {made inside : nat -> Prop} : Prop := {
  was_finite : finite g;
  old_live : live g old;
  old_is_not_new : new <> old;
  inside_live : forall x, inside x -> live g x;
  made_range : forall v, made v -> size g <= v < size g';
  grows : size g <= size g';
  root_after : root g' = redirect old new (root g);
  old_args : forall u, u < size g -> args g' u = map (redirect old new) (args g u);
  made_args : forall u v, made u -> In v (args g' u) -> exists w, v = redirect old new w /\ (made w \/ exit g inside w);
  new_node : made new \/ exit g inside new;
  (** The inside is connected from [old]. *)
  inside_reached : forall a x, avoids g a old -> ~ inside a -> inside x -> avoids g a x }.
Arguments replaces : clear implicits.

Section Replace.
  Context {g g' old new made inside} (step : replaces g g' old new made inside).

  Lemma made_is_not_old v : made v -> ~ live g v.
  Proof. intros ?%(made_range step) ?%(was_finite step). lia. Qed.

  Lemma old_edge_after u v : live g u -> In v (args g' u) <-> exists w, v = redirect old new w /\ In w (args g u).
  Proof.
    intros ?%(was_finite step). rewrite (old_args step), in_map_iff by auto.
    split; intros (w & ? & ?); eauto.
  Qed.

  Lemma exit_live w : exit g inside w -> live g w.
  Proof. intros (x & ?%(inside_live step) & ?). eauto with paths. Qed.

  Lemma live_after n : live g' n -> made n \/ live g n /\ n <> old.
  Proof.
    assert (target : forall w, made w \/ live g w -> made (redirect old new w) \/ live g (redirect old new w) /\ redirect old new w <> old).
    { intros w ?. destruct (redirect_cases old new w) as [[_ ->]|[? ->]]; [|tauto].
      destruct step as [_ _ ? _ _ _ _ _ _ [|?%exit_live] _]; auto. }
    revert n. apply live_induction.
    - rewrite (root_after step). auto with paths.
    - intros u v _ [Mu|[Lu _]] edge.
      + destruct (made_args step u v Mu edge) as (w & -> & [|?%exit_live]); auto.
      + apply old_edge_after in edge as (w & -> & ?); eauto with paths.
  Qed.

  Lemma finite_after : finite g'.
  Proof.
    intros n [?%(made_range step)|[?%(was_finite step) _]]%live_after; destruct step; lia.
  Qed.

  (** If the replacement is not the root, neither was [old]. *)
  Lemma new_inner : new <> root g' -> old <> root g.
  Proof. rewrite (root_after step). destruct (redirect_cases old new (root g)) as [[_ ->]|[? _]]; auto. Qed.

  Lemma old_inner n : n <> old -> n <> root g' -> n <> root g.
  Proof. rewrite (root_after step). destruct (redirect_cases old new (root g)) as [[-> _]|[_ ->]]; auto. Qed.

  (** The only way to a made node, or to a new edge, is through the replacement. *)
  Lemma without_new v : avoids g' new v -> avoids g old v.
  Proof.
    revert v. apply avoids_induction.
    - rewrite (root_after step). destruct (redirect_cases old new (root g)) as [[_ ->]|[? ->]]; now auto with paths.
    - intros u v _ Au (w & -> & ?)%old_edge_after; [|eauto with paths].
      destruct (redirect_cases old new w) as [[_ ->]|[? ->]]; now eauto with paths.
  Qed.

  (** An old node that the made ones cannot help to bypass. *)
  Definition is_clear a := live g a /\ a <> old /\ (~ inside a \/ dominates g a old).

  Lemma without_clear a v : is_clear a -> avoids g' a v -> avoids g a v \/ made v /\ avoids g a old.
  Proof.
    intros (La & differ & clear). set (Q v := avoids g a v \/ made v /\ avoids g a old).
    assert (leave : avoids g a old -> forall w, w <> a -> made w \/ exit g inside w -> Q w).
    { intros Ao w ? [|(x & ? & ?)]; [now right|left].
      apply (avoids_edge g a x); auto. apply (inside_reached step); auto.
      rewrite dominates_iff in clear. tauto. }
    assert (target : forall w, redirect old new w <> a -> (w <> a -> Q w) -> Q (redirect old new w)).
    { intros w. destruct (redirect_cases old new w) as [[-> ->]|[_ ->]]; auto.
      intros ? Qo. apply leave; [destruct Qo; intuition|auto|apply step]. }
    revert v. apply (avoids_induction g' a Q).
    - rewrite (root_after step). intros ?. apply target; auto. left. auto with paths.
    - intros u v _ [Au|[Mu Ao]] edge ?.
      + apply old_edge_after in edge as (w & -> & ?); [|eauto with paths]. apply target; auto. left. eauto with paths.
      + destruct (made_args step u v Mu edge) as (w & -> & ?). auto.
  Qed.

  (** * The three ways to be a dominator afterwards *)

  Lemma still_dominates a n : is_clear a -> live g n -> dominates g a n -> dominates g' a n.
  Proof. rewrite !dominates_iff. intros ? ? ? [|[?%made_is_not_old _]]%without_clear; auto. Qed.

  Lemma dominates_made a n : is_clear a -> made n -> dominates g a old -> dominates g' a n.
  Proof. rewrite !dominates_iff. intros ? ?%made_is_not_old ? [?%avoids_live|[]]%without_clear; auto. Qed.

  Lemma new_dominates n : made n \/ dominates g old n -> dominates g' new n.
  Proof. rewrite !dominates_iff. intros [?%made_is_not_old|] A%without_new; eauto with paths. Qed.

  Section WithAttribute.
    Context {D} (is_correct : correct g D).

    Lemma above_old_is_clear : old <> root g -> is_clear (D old) /\ dominates g (D old) old.
    Proof. intros ?. destruct (stored is_correct old) as (? & ? & ?); [apply step|auto|]. unfold is_clear. auto. Qed.

    (** A made replacement may store what the replaced node did. *)
    Lemma made_new_inherits : made new -> new <> root g' -> D old <> new /\ dominates g' (D old) new.
    Proof.
      intros Mn [clear ?]%new_inner%above_old_is_clear. split; auto using dominates_made.
      intros E. apply (made_is_not_old _ Mn). rewrite <- E. apply clear.
    Qed.
  End WithAttribute.
End Replace.

Lemma replace_old_args g count labels built old new u :
  u < size g -> args (replace g count labels built old new) u = map (redirect old new) (args g u).
Proof. simpl. now intros ->%Nat.ltb_lt. Qed.

Lemma replace_made_args g count labels built old new u :
  size g <= u -> args (replace g count labels built old new) u = map (redirect old new) (built u).
Proof. simpl. now intros ->%Nat.ltb_ge. Qed.
