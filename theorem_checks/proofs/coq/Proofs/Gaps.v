(** On OneMinMax with both extremes, a tCD measures the gap that the removal of its row would leave. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Statements.ProofSteps Proofs.Basics Proofs.Lemma1 Proofs.OneMinMaxFacts.

(** The normalised L1 distance of two values that are [gap] ones apart. *)
Definition span (n gap : nat) : Q := 2 * rational gap / rational n.

Lemma span_le n a b : (1 <= n)%nat -> span n a <= span n b <-> (a <= b)%nat.
Proof.
  intros Hn. unfold span, Qdiv. rewrite Qmult_le_r, <- rational_le; [lra|]. now apply Qinv_lt_0_compat, (rational_lt 0).
Qed.

Lemma span_add n j k l : (j <= k <= l)%nat -> span n (k - j) + (span n (l - k) + 0) == span n (l - j).
Proof. intros H. unfold span, Qdiv. rewrite !rational_sub by lia. ring. Qed.

Section Gaps.
  Context {n : nat} {R : list vector} {o : orders} {F : list nat}.
  Let P := map (value R) F.
  Hypotheses (Ho : legal_orders 2 R o F) (HP : Forall (omm n) P) (Hextremes : has_extremes n P).

  Lemma row_on_omm x : In x F -> omm n (value R x).
  Proof. intros Hx. apply (proj1 (Forall_forall _ _) HP), in_map, Hx. Qed.

  Lemma omm_range i : (i < 2)%nat -> range R o i == rational n.
  Proof.
    intros Hi. destruct Hextremes as [(x & Ex & Hx)%in_map_iff (y & Ey & Hy)%in_map_iff].
    assert (Hbounds : forall z, In z F -> 0 <= objective i (value R z) <= rational n).
    { intros z (k & Hk & ->)%row_on_omm.
      assert (i = 0 \/ i = 1)%nat as [->| ->] by lia; (split; [apply rational_nonneg | apply rational_le; lia]). }
    destruct (ends_in Ho i x Hi Hx) as [Htop%Hbounds Hbottom%Hbounds].
    generalize (between_ends Ho i x Hi Hx) (between_ends Ho i y Hi Hy). rewrite Ex, Ey. unfold range, omm_value.
    rewrite Nat.sub_0_r, Nat.sub_diag. change (rational 0) with 0.
    assert (i = 0 \/ i = 1)%nat as [->| ->] by lia; unfold objective in *; cbn [nth]; lra.
  Qed.

  Lemma omm_l1 x y j k : value R x = omm_value n j -> value R y = omm_value n k -> (j <= k <= n)%nat ->
    l1 2 R o x y == span n (k - j) /\ l1 2 R o y x == span n (k - j).
  Proof.
    intros Ex Ey H. unfold l1, span. cbn [seq map sum fold_right]. rewrite Ex, Ey. cbn [objective omm_value nth].
    rewrite !omm_range, !rational_sub by lia. assert (rational j <= rational k) by now apply rational_le.
    split; [rewrite Qabs_pos, Qabs_neg by lra | rewrite Qabs_neg, Qabs_pos by lra]; unfold Qdiv; ring.
  Qed.

  Lemma better_is_before i x y : (i < 2)%nat -> In x F -> In y F ->
    objective i (value R x) < objective i (value R y) -> In y (before x (o i)).
  Proof.
    intros Hi Hx Hy Hlt. destruct (before_total x y (o i)) as [H|]; [now apply (in_order Ho) | intros ->; lra | | easy].
    apply (before_is_better Ho) in H; auto. lra.
  Qed.

  (** Any two values on either side of a row bound its tCD. *)
  Lemma tcd_within_gap x j k l : In x F -> value R x = omm_value n k -> (j < k < l)%nat -> (l <= n)%nat ->
    In (omm_value n j) P -> In (omm_value n l) P -> at_most (tcd 2 R o x) (Finite (span n (l - j))) = true.
  Proof.
    intros Hx Ex Hk Hl (y & Ey & Hy)%in_map_iff (z & Ez & Hz)%in_map_iff.
    apply at_most_trans with (total [Finite (l1 2 R o y x); Finite (l1 2 R o z x)]).
    - apply add_monotone; [|apply add_monotone; [|reflexivity]]; apply term_at_most, better_is_before; auto.
      + rewrite Ex, Ey. apply rational_lt. lia.
      + rewrite Ex, Ez. apply rational_lt. lia.
    - apply at_most_finite.
      rewrite (proj1 (omm_l1 y x j k Ey Ex ltac:(lia))), (proj2 (omm_l1 x z k l Ex Ez ltac:(lia))), span_add by lia.
      lra.
  Qed.

  (** A row of finite tCD has another copy, or values on either side whose distance is within its tCD. *)
  Lemma copy_or_gap x k q : In x F -> value R x = omm_value n k -> (k <= n)%nat ->
    at_most (tcd 2 R o x) (Finite q) = true ->
    In (omm_value n k) (map (value R) (drop x F)) \/
    exists j l, (j < k < l)%nat /\ (l <= n)%nat /\ In (omm_value n j) P /\ In (omm_value n l) P /\ span n (l - j) <= q.
  Proof.
    intros Hx Ex Hk. unfold tcd. cbn [seq map].
    destruct (@term_cases 2 R o x 0) as [[_ ->]|(y & Hyx & ->)]; [discriminate|].
    destruct (@term_cases 2 R o x 1) as [[_ ->]|(z & Hzx & ->)]; [discriminate|]. intros Hq%at_most_finite.
    assert (Hy : In y F) by (apply (before_in Ho 0 x); auto).
    assert (Hz : In z F) by (apply (before_in Ho 1 x); auto).
    destruct (row_on_omm y Hy) as (j & Hj & Ey), (row_on_omm z Hz) as (l & Hl & Ez).
    destruct (Nat.eq_dec j k) as [->|]; [left; rewrite <- Ey; now apply in_before in Hyx; apply in_map, in_drop|].
    destruct (Nat.eq_dec l k) as [->|]; [left; rewrite <- Ez; now apply in_before in Hzx; apply in_map, in_drop|].
    apply (before_is_better Ho) in Hyx, Hzx; auto. rewrite Ex, Ey in Hyx. rewrite Ex, Ez in Hzx.
    apply rational_le in Hyx, Hzx. right. exists j, l. rewrite <- Ey, <- Ez.
    repeat split; try lia; try now apply in_map.
    now rewrite (proj1 (omm_l1 y x j k Ey Ex ltac:(lia))), (proj2 (omm_l1 x z k l Ex Ez ltac:(lia))), span_add in Hq
      by lia.
  Qed.
End Gaps.

Theorem removal_gap_holds : removal_gap.
Proof.
  intros n R F o x j k l _ Ho Hx Hk Hl P HP Hextremes Hj Ex Hlin Halone.
  pose proof (tcd_within_gap Ho HP Hextremes x j k l Hx Ex Hk Hl Hj Hlin) as Hupper. split; [assumption|].
  assert (Hempty : forall i, In (omm_value n i) P -> (j < i < l)%nat -> i = k).
  { intros i (y & Ey & Hy)%in_map_iff Hi. apply (omm_value_injective n). now rewrite <- Ey, (Halone y i). }
  destruct (tcd 2 R o x) as [q|] eqn:E; [|reflexivity]. apply at_most_finite.
  destruct (copy_or_gap Ho HP Hextremes x k q Hx Ex) as [Hcopy|(a & b & Hab & _ & Ha & Hb & Hq)].
  - lia.
  - rewrite E. apply at_most_refl.
  - apply in_map_iff in Hcopy as (y & Ey & [Hy []]%in_drop). now apply (Halone y k).
  - eapply Qle_trans; [|apply Hq]. apply span_le; [lia|]. generalize (Hempty a Ha) (Hempty b Hb). lia.
Qed.
