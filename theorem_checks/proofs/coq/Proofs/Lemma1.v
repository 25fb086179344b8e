(** Lemma 1: the copy of a vector that is listed first has a positive tCD, and the other copies have 0. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Statements.Claims Proofs.Basics.

Section Legal.
  Context {m : nat} {R : list vector} {o : orders} {F : list nat}.
  Hypothesis Ho : legal_orders m R o F.
  Local Notation f i x := (objective i (value R x)).
  Local Notation copy x y := (same m (value R x) (value R y)).

  (** * The sorted lists *)

  Lemma in_order i x : (i < m)%nat -> In x (o i) <-> In x F.
  Proof. intros Hi. destruct (proj1 Ho i Hi) as [H _]. now rewrite H. Qed.

  Lemma before_in i x y : (i < m)%nat -> In y (before x (o i)) -> In y F.
  Proof. intros Hi [H _]%in_before. now apply (in_order i). Qed.

  Lemma before_is_better i x y : (i < m)%nat -> In x F -> In y (before x (o i)) -> f i x <= f i y.
  Proof.
    intros Hi Hx. apply (before_sorted (fun y x => f i x <= f i y)); [now apply Ho | now apply in_order].
  Qed.

  Lemma ends_in i x : (i < m)%nat -> In x F -> In (hd 0%nat (o i)) F /\ In (last (o i) 0%nat) F.
  Proof.
    intros Hi. rewrite <- !(in_order i) by assumption. intros Hx.
    split; [now apply (hd_in _ x) | apply last_in; now destruct (o i)].
  Qed.

  Lemma between_ends i x : (i < m)%nat -> In x F -> f i x <= f i (hd 0%nat (o i)) /\ f i (last (o i) 0%nat) <= f i x.
  Proof.
    intros Hi Hx. apply (sorted_ends (fun y x => f i x <= f i y)); [intros; lra | now apply Ho | now apply in_order].
  Qed.

  Lemma within_range i x y : (i < m)%nat -> In x F -> In y F -> Qabs (f i x - f i y) <= range R o i.
  Proof.
    intros Hi Hx%(between_ends i) Hy%(between_ends i); auto. apply Qabs_Qle_condition. unfold range. lra.
  Qed.

  Lemma range_nonneg i x : (i < m)%nat -> In x F -> 0 <= range R o i.
  Proof. intros Hi Hx%(between_ends i); auto. unfold range. lra. Qed.

  (** * The normalised L1 distance *)

  Lemma l1_terms_nonneg x y : In x F -> forall i, In i (seq 0 m) -> 0 <= Qabs (f i x - f i y) / range R o i.
  Proof. intros Hx i Hi%in_seq0. apply div_nonneg; [apply Qabs_nonneg | now apply (range_nonneg i x)]. Qed.

  Lemma l1_nonneg x y : In x F -> 0 <= l1 m R o x y.
  Proof. intros Hx. now apply sum_nonneg, l1_terms_nonneg. Qed.

  Lemma l1_copies x y : copy x y = true -> l1 m R o x y == 0.
  Proof.
    rewrite same_iff. intros H. apply sum_zero. intros i Hi%in_seq0.
    setoid_replace (f i x - f i y) with 0 by (rewrite (H i Hi); ring). apply Qmult_0_l.
  Qed.

  Lemma l1_positive x y : In x F -> In y F -> copy x y = false -> 0 < l1 m R o x y.
  Proof.
    intros Hx Hy Hne. apply Qnot_le_lt. intros Hzero. apply not_true_iff_false in Hne. apply Hne, same_iff.
    intros i Hi. pose proof (within_range i x y Hi Hx Hy) as Hrange.
    pose proof (term_le_sum _ _ i (l1_terms_nonneg x y Hx) (proj2 (in_seq0 i m) Hi)) as Hterm.
    fold (l1 m R o x y) in Hterm. cbv beta in Hterm.
    enough (H : Qabs (f i x - f i y) <= 0) by (apply Qabs_Qle_condition in H; lra).
    apply Qnot_lt_le. intros H.
    assert (0 < Qabs (f i x - f i y) / range R o i) by (apply Qlt_shift_div_l; lra). lra.
  Qed.

  (** * The terms of tCD *)

  Lemma term_at_most x y i : In y (before x (o i)) -> at_most (tcd_term m R o x i) (Finite (l1 m R o y x)) = true.
  Proof. intros H. now apply minimum_le, (in_map (fun y => Finite (l1 m R o y x))). Qed.

  Lemma term_cases x i :
    (before x (o i) = [] /\ tcd_term m R o x i = Infinite) \/
    exists y, In y (before x (o i)) /\ tcd_term m R o x i = Finite (l1 m R o y x).
  Proof.
    unfold tcd_term. destruct (before x (o i)) as [|a L]; [now left | right].
    assert (H : map (fun y => Finite (l1 m R o y x)) (a :: L) <> []) by discriminate.
    apply minimum_in, in_map_iff in H as (y & E & Hy). eauto.
  Qed.

  Lemma term_nonneg x i : (i < m)%nat -> at_most (Finite 0) (tcd_term m R o x i) = true.
  Proof.
    intros Hi. destruct (term_cases x i) as [[_ ->]|(y & Hy & ->)]; [reflexivity|].
    now apply at_most_finite, l1_nonneg, (before_in i x).
  Qed.

  Lemma terms_nonneg x L : incl L (seq 0 m) -> at_most (Finite 0) (total (map (tcd_term m R o x) L)) = true.
  Proof.
    intros H. rewrite <- (total_zeros L). apply total_monotone. intros i Hi. now apply term_nonneg, in_seq0, H.
  Qed.

  (** * Copies *)

  (** No list has a copy of x before x. *)
  Definition leads (x : nat) : Prop := forall i y, (i < m)%nat -> In y (before x (o i)) -> copy x y = false.

  (** This is where the lists have to be correlated. *)
  Lemma copy_before_everywhere i j x y :
    (i < m)%nat -> (j < m)%nat -> copy x y = true -> In y (before x (o i)) -> In y (before x (o j)).
  Proof.
    intros Hi Hj Hcopy Hy. apply (incl_filter (fun y => copy x y)).
    rewrite <- before_filter, (proj2 Ho j i), before_filter by auto using same_refl. now apply filter_In.
  Qed.

  Lemma follower_is_zero i x y :
    (i < m)%nat -> copy x y = true -> In y (before x (o i)) -> equal (tcd m R o x) (Finite 0).
  Proof.
    intros Hi Hcopy Hy. split; [|apply terms_nonneg, incl_refl].
    rewrite <- (total_zeros (seq 0 m)). apply total_monotone. intros j Hj%in_seq0.
    eapply at_most_trans; [apply term_at_most, (copy_before_everywhere i j x y); assumption|].
    apply at_most_finite. rewrite l1_copies; [lra | now rewrite same_sym].
  Qed.

  Lemma positive_leads x : exceeds (tcd m R o x) 0 -> leads x.
  Proof.
    intros Hx i y Hi Hy. apply not_true_iff_false. intros Hcopy.
    destruct (follower_is_zero i x y Hi Hcopy Hy) as [H _]. congruence.
  Qed.

  Hypothesis Hm : (1 <= m)%nat.

  Lemma leader_is_positive x : In x F -> leads x -> exceeds (tcd m R o x) 0.
  Proof.
    intros Hx Hleads. assert (E : seq 0 m = 0%nat :: seq 1 (m - 1)) by (replace m with (S (m - 1)) at 1 by lia; easy).
    assert (Hrest := terms_nonneg x (seq 1 (m - 1))). unfold tcd. rewrite E in *.
    specialize (Hrest (incl_tl _ (incl_refl _))). simpl.
    destruct (term_cases x 0) as [[_ ->]|(y & Hy & ->)]; [reflexivity|].
    destruct (total _) as [q|]; [|reflexivity]. apply at_most_finite in Hrest. apply exceeds_finite.
    enough (0 < l1 m R o y x) by lra. apply l1_positive; [now apply (before_in 0 x) | assumption |].
    rewrite same_sym. now apply (Hleads 0%nat).
  Qed.

  Lemma leader_exists x : In x F -> exists y, In y F /\ copy x y = true /\ leads y.
  Proof.
    intros Hx. assert (Hin : In x (filter (fun y => copy x y) (o 0%nat))).
    { apply filter_In. split; [now apply in_order | apply same_refl]. }
    destruct (filter _ _) as [|y L] eqn:E; [destruct Hin|].
    pose proof (in_eq y L) as Hy. rewrite <- E in Hy. apply filter_In in Hy as [Hy Hxy].
    exists y. repeat split; [now apply (in_order 0) | assumption |].
    intros i z Hi Hz. apply not_true_iff_false. intros Hyz.
    assert (H : In z (before y (filter (fun y => copy x y) (o 0%nat)))).
    { rewrite before_filter by assumption. apply filter_In.
      split; [now apply (copy_before_everywhere i) | eauto using same_trans]. }
    rewrite E in H. simpl in H. now rewrite Nat.eqb_refl in H.
  Qed.

  Lemma leader_is_before x y : In x F -> leads x -> copy x y = true -> x <> y -> In x (before y (o 0%nat)).
  Proof.
    intros Hx Hleads Hcopy Hne. destruct (before_total x y (o 0%nat)) as [|H]; auto; [now apply in_order|].
    apply Hleads in H; [congruence | assumption].
  Qed.

  (** Rows of positive tCD have different vectors. *)
  Lemma positive_unique x y :
    In x F -> exceeds (tcd m R o x) 0 -> exceeds (tcd m R o y) 0 -> copy x y = true -> x = y.
  Proof.
    intros Hx Hlx%positive_leads Hly%positive_leads Hcopy. destruct (Nat.eq_dec x y) as [|Hne]; [assumption|].
    apply leader_is_before, Hly in Hne; auto. rewrite same_sym in Hne. congruence.
  Qed.

  Lemma positive_copy x : In x F -> exists y, In y F /\ copy x y = true /\ exceeds (tcd m R o y) 0.
  Proof. intros (y & ? & ? & ?)%leader_exists. eauto using leader_is_positive. Qed.
End Legal.

Theorem lemma_1_holds : lemma_1.
Proof.
  intros m R F o Hm _ Ho x Hx. destruct (positive_copy Ho Hm x Hx) as (y & Hy & Hxy & Hpositive).
  exists y. split; [now split|]. split; [assumption|]. intros z [Hz Hxz] Hne.
  assert (Hzy : same m (value R z) (value R y) = true) by (rewrite same_sym in Hxz; eauto using same_trans).
  apply (follower_is_zero Ho 0 z y Hm Hzy), (leader_is_before Ho); auto.
  - now apply (positive_leads Ho).
  - now rewrite same_sym.
Qed.
