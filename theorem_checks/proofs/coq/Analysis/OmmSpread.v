(** Lemma 12 and Theorem 13: a small population finds the extremes of OneMinMax, and then spreads evenly. *)

From Coq Require Import Lia Lqa Qround.
From TCD Require Import Statements.Runtime Model.OneMinMax Proofs.Basics Proofs.Lemma11 Proofs.EmptyIntervals.
From TCD Require Import Proofs.Expectation Proofs.Powers Proofs.Strings Proofs.Drift Proofs.Mutation.
From TCD Require Import Proofs.Generation Proofs.Descent Proofs.OmmStrings.

Lemma whole_part L : 1 <= L -> exists short, (1 <= short)%nat /\ forall g, rational g <= L <-> (g <= short)%nat.
Proof.
  intros HL. assert (H : forall g, rational g <= L <-> (g <= Z.to_nat (Qfloor L))%nat).
  { intros g. pose proof (Qfloor_resp_le _ _ HL) as one. change (Qfloor 1) with 1%Z in one. split.
    - intros H%Qfloor_resp_le. unfold rational in H. rewrite Qfloor_Z in H. lia.
    - intros H. eapply Qle_trans; [|apply Qfloor_le]. unfold rational. rewrite <- Zle_Qle. lia. }
  eexists. split; [|exact H]. now apply H.
Qed.

(** If one more bit on a side gains [least], and the other bits are many. *)
Lemma step_gains how side x (gain : bits -> nat) least w amount : (1 <= length x)%nat ->
  (forall y, length y = length x -> one_more side x y = true -> least <= gain y)%nat ->
  (amount * (3 * length x) <= w * least * tally (negb side) x)%nat ->
  rational amount <= rational w * expected (mutation how x) (fun y => rational (gain y)).
Proof.
  intros Hx gains enough%rational_le. rewrite !rational_mult in enough. change (rational 3) with 3 in enough.
  assert (part : rational least * probability (mutation how x) (one_more side x) <=
    expected (mutation how x) (fun y => rational (gain y))).
  { unfold probability. rewrite <- expected_scale. apply (expected_le _ _ _ _ (mutation_over how x Hx)). intros y Hy.
    specialize (gains y Hy). destruct (one_more side x y); [rewrite Qmult_1_r; now apply rational_le, gains|].
    rewrite Qmult_0_r. apply rational_nonneg. }
  pose proof (mutation_gains how side x Hx) as likely. apply rational_positive in Hx.
  pose proof (rational_nonneg w).
  assert (0 <= rational w * rational least) by (pose proof (rational_nonneg least); nra).
  apply Qle_trans with (rational w * (rational least * probability (mutation how x) (one_more side x))); [|nra].
  apply (Qmult_le_r _ _ (3 * rational (length x))); nra.
Qed.

Section Spread.
  Variables (n : nat) (A : algorithm) (short : nat).
  Local Notation B := (oneminmax 1 n).
  Let L := Qmax (2 * rational n / rational (population_size A - 1)) 1.
  Hypotheses (setting : approximates n A) (Hshort : (1 <= short)%nat) (is_short :
    forall g, rational g <= L <-> (g <= short)%nat).
  Local Open Scope nat_scope.
  Set Default Proof Using "All".

  Lemma spread_is_sound : sound B A.
  Proof. apply omm_sound; apply setting. Qed.

  Lemma string_facts P x :
    is_population B A P -> In x P -> length x = n /\ tally true x = ones x /\ tally false x + ones x = n.
  Proof. intros HP Hx%(member_length _ HP). rewrite omm_bits in Hx. pose proof (tally_ones x). lia. Qed.

  (** Each two members around the step from i to i + 1 ones score by how much too far apart they are. *)
  Definition gaps (i : nat) (P : list bits) : list nat :=
    map (fun '(x, y) => doubling (ones y - ones x - short))
      (filter (fun '(x, y) => (ones x <=? i) && (i <? ones y)) (list_prod P P)).

  Lemma in_gaps i P v : In v (gaps i P) <-> exists x y, In x P /\ In y P /\ ones x <= i < ones y /\
    v = doubling (ones y - ones x - short).
  Proof.
    unfold gaps. rewrite in_map_iff. split.
    - intros ([x y] & <- & [[]%in_prod_iff [?%Nat.leb_le ?%Nat.ltb_lt]%andb_true_iff]%filter_In). exists x, y. auto.
    - intros (x & y & Hx & Hy & [Hi%Nat.leb_le Hj%Nat.ltb_lt] & ->). exists (x, y). rewrite filter_In, Hi, Hj.
      auto using in_prod.
  Qed.

  Lemma gap_attains i P x y v :
    In x P -> In y P -> ones x <= i < ones y -> doubling (ones y - ones x - short) <= v -> attains gaps i P v.
  Proof. intros. eexists. split; [apply in_gaps; exists x, y|]; eauto. Qed.

  Lemma spread_iff P : even_spread n A P = true <-> all_attain (seq 0 n) gaps 0 P.
  Proof.
    unfold even_spread, spread. fold L. rewrite forallb_forall. split; intros H i Hi; specialize (H i Hi).
    - apply existsb_exists in H
        as ([x y] & []%in_prod_iff & [[?%Nat.leb_le ?%Nat.ltb_lt]%andb_true_iff ?%Qle_bool_iff%is_short]%andb_true_iff).
      apply (gap_attains i P x y); auto. apply Nat.le_0_r, doubling_zero. lia.
    - destruct H as (v & (x & y & Hx & Hy & [Hl%Nat.leb_le Hr%Nat.ltb_lt] & ->)%in_gaps & zero%Nat.le_0_r).
      rewrite doubling_zero in zero.
      apply existsb_exists. exists (x, y). rewrite Hl, Hr. split; [now apply in_prod|]. apply Qle_bool_iff, is_short.
      lia.
  Qed.

  Lemma between_extremes P x y : In x P -> In y P -> ones x = 0 -> ones y = n -> all_attain (seq 0 n) gaps (2 ^ n) P.
  Proof. intros Hx Hy ? ? i Hi%in_seq0. apply (gap_attains i P x y); trivial; [|apply doubling_bound]; lia. Qed.

  Lemma gaps_stay i R c v :
    pool B A R c -> all_attain (seq 0 n) gaps (2 ^ n) R -> In v (gaps i R) -> attains gaps i (selected B A R c) v.
  Proof.
    intros HR ready (x & y & Hx & Hy & Hi & ->)%in_gaps. pose proof setting as (Hn & _ & sequential & HN).
    pose proof (in_values n R (pool_strings HR)) as listed.
    assert (small : forall x, In x R -> ones x <= n) by (intros z Hz; now apply omm_fitness, (pool_strings HR)).
    assert (Hstep : omm_step n (map (fitness B) R) (population_size A) c).
    { split; [rewrite map_length; split; [trivial|apply HR]|apply values_on_omm, HR|apply HR|]. split; apply listed.
      - destruct (ready 0) as (u & (z & ? & Hz & _ & ? & _)%in_gaps & _); [now apply in_seq0|]. exists z.
        split; [trivial|lia].
      - destruct (ready (n - 1)) as (u & (? & z & _ & Hz & ? & _)%in_gaps & _); [apply in_seq0; lia|]. exists z.
        pose proof (small z Hz). split; [trivial|lia]. }
    destruct (step_keeps_bridge n _ _ c i (Nat.max short (ones y - ones x)) Hn Hstep)
      as (a & b & Hab & _ & near & Ha & Hb).
    - intros g Hg. enough (g <= short) by lia. apply is_short, (Qle_trans _ _ _ Hg), Q.le_max_l.
    - exists (ones x), (ones y). rewrite !listed. repeat split; eauto; lia.
    - pose proof (selected_values HR) as E. rewrite sequential in E. change (objective_count B) with 2 in E.
      rewrite <- E in Ha, Hb.
      pose proof (in_values n _ (fun z => member_length z (selected_population HR))) as kept.
      apply kept in Ha as (x' & Hx' & <-), Hb as (y' & Hy' & <-). apply (gap_attains i _ x' y'); trivial.
      apply doubling_le. lia.
  Qed.

  (** One end of the interval has at least n/2 bits that lead into it. *)
  Lemma gaps_descend : descends (B := B) (A := A) (seq 0 n) gaps (2 ^ n) 12 (2 * n).
  Proof.
    split.
    - intros i P R inside v (x & y & ? & ? & ?)%in_gaps. apply in_gaps. exists x, y. auto.
    - intros i R c v _ HR ready Hv _. now apply gaps_stay.
    - intros i P v _ HP (x & y & Hx & Hy & Hi & ->)%in_gaps [positive _]. set (d := ones y - ones x - short) in *.
      assert (Hd : d <> 0) by (rewrite <- doubling_zero; lia). pose proof (doubling_gain (d - 1) d ltac:(lia)) as half.
      pose proof (doubling_le (d - 1) d ltac:(lia)) as less.
      destruct (string_facts P x HP Hx) as (Lx & Tx), (string_facts P y HP Hy) as (Ly & Ty).
      assert (exists (side : bool) z, z = (if side then x else y) /\ n <= 2 * tally (negb side) z)
        as (side & z & Hz & many).
      { destruct (le_lt_dec n (2 * tally false x)); [exists true, x|exists false, y]; (split; [trivial|simpl; lia]). }
      assert (Lz : length z = n) by (destruct side; congruence).
      exists z, (fun child => if one_more side z child then doubling d - doubling (d - 1) else 0).
      split; [destruct side; congruence|]. split.
      + intros child Hchild. rewrite omm_bits in Hchild. pose proof (tally_ones child). unfold one_more.
        destruct (Nat.eqb_spec (tally side child) (S (tally side z))); (split; [lia|]);
          [|apply (gap_attains i _ x y); auto using in_cons; fold d; lia].
        replace (doubling d - _) with (doubling (d - 1)) by lia. destruct (le_lt_dec (ones child) i);
          [apply (gap_attains i _ child y)|apply (gap_attains i _ x child)]; auto using in_cons, in_eq;
            try apply doubling_le;
          destruct side; subst z; lia.
      + apply (step_gains _ side z _ (doubling d - doubling (d - 1))); [lia|now intros ? _ ->|]. rewrite Lz. nia.
    - lia.
    - rewrite seq_length. replace (2 * n) with (n + n) by lia. rewrite Nat.pow_add_r.
      apply Nat.mul_le_mono_r, Nat.lt_le_incl, below_exponential.
  Qed.

  Lemma to_the_extremes : leads B A (fun _ => True) (all_attain (seq 0 n) gaps (2 ^ n)) (3 * n * (S (lg n) + 1)).
  Proof.
    pose proof setting as (Hn & Hlawful & sequential & HN). pose proof (below_lg n).
    eapply leads_weaken;
      [apply (individuals_lead [true; false] (fun side => tally (negb side)) n (3 * n) (S (lg n)) spread_is_sound)|
      trivial|..].
    - lia.
    - rewrite Nat.pow_succ_r'. cbn [length]. lia.
    - intros side R c x _ HR Hx _.
      destruct (step_keeps_best n (map (fitness B) R) (population_size A) c (if side then 1 else 0) (fitness B x))
        as (w & Hw & better);
        [rewrite map_length; split; [trivial|apply HR]|apply values_on_omm, HR|apply HR|destruct side;
          lia|now apply in_map|].
      pose proof (selected_values HR) as E. rewrite sequential in E. change (objective_count B) with 2 in E.
      rewrite <- E in Hw.
      apply in_map_iff in Hw as (y & <- & Hy). exists y. split; [trivial|].
      pose proof (pool_strings HR _ Hx) as Lx. pose proof (pool_strings HR _ (selected_from HR _ Hy)) as Ly.
      rewrite (proj1 (omm_fitness n x Lx)), (proj1 (omm_fitness n y Ly)) in better. rewrite omm_bits in *.
      pose proof (tally_ones x). pose proof (tally_ones y). destruct side; apply rational_le in better; simpl; lia.
    - intros side x _ Lx _. rewrite omm_bits in Lx. apply (step_gains _ side x _ 1); [lia| |rewrite Lx; lia].
      intros y Ly more%Nat.eqb_eq. pose proof (tally_ones x). pose proof (tally_ones y). destruct side; simpl; lia.
    - intros P HP _ side _. assert (Hx : In (nth 0 P []) P) by (apply nth_In; rewrite (proj1 HP); lia).
      eexists. split; [exact Hx|]. pose proof (string_facts P _ HP Hx). destruct side; simpl; lia.
    - intros P HP both. destruct (both true) as (y & Hy & ?), (both false) as (x & Hx & ?); try (simpl; tauto).
      pose proof (string_facts P x HP Hx). pose proof (string_facts P y HP Hy).
      apply (between_extremes P x y); trivial; simpl negb in *; lia.
  Qed.
End Spread.

Theorem lemma_12_holds : lemma_12.
Proof.
  intros n A initial setting B p Hinitial.
  destruct (whole_part _ (Q.le_max_r (2 * rational n / rational (population_size A - 1)) 1))
    as (short & Hshort & is_short).
  pose proof (spread_is_sound n A short setting Hshort is_short) as Hs.
  pose proof (gaps_descend n A short setting Hshort is_short) as descent.
  pose proof (spread_iff n A short setting Hshort is_short) as goal.
  pose proof (attaining_is_stable Hs _ _ _ _ _ descent 0 (Nat.le_0_l _)) as stays.
  assert (start : distribution_over (fun P => is_population B A P /\
    all_attain (seq 0 n) (gaps short) (2 ^ n) P) initial).
  { apply (over_weaken _ _ _ Hinitial). intros P (HP & none & all). split; [trivial|].
    apply (between_extremes n A short setting Hshort is_short P _ _ none all); apply ones_repeat. }
  split; [|split].
  - intros T. apply (leads_time _ _ _ _ _ _ _ Hs (scores_lead Hs _ _ _ _ _ descent)); trivial;
      [destruct setting; lia|apply goal].
  - intros j t late. apply (scores_tail Hs _ _ _ _ _ descent); trivial; [apply goal|]. now rewrite Nat.mul_assoc.
  - intros t P HP met%goal. apply (over_weaken _ _ _ (stays t P (conj HP met))). intros next []. now apply goal.
Qed.

Theorem theorem_13_holds : theorem_13.
Proof.
  intros n A initial T setting B Hinitial.
  destruct (whole_part _ (Q.le_max_r (2 * rational n / rational (population_size A - 1)) 1))
    as (short & Hshort & is_short).
  pose proof (spread_is_sound n A short setting Hshort is_short) as Hs.
  pose proof (gaps_descend n A short setting Hshort is_short) as descent.
  apply (leads_time _ _ _ _ _ _ _ Hs
    (leads_then (to_the_extremes n A short setting Hshort is_short) (scores_lead Hs _ _ _ _ _ descent))).
  - pose proof (lg_range n (proj1 setting)). nia.
  - apply (attaining_is_stable Hs _ _ _ _ _ descent), Nat.le_0_l.
  - now apply spread_iff.
  - apply (over_weaken _ _ _ Hinitial). auto.
Qed.
