(** The lower bound of order n log n. Let the best member have D zeros. Uniform removal keeps the number of members
    near D bounded, so n H_D falls by only a constant in each generation. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Statements.Runtime Proofs.Basics Proofs.Expectation.
From TCD Require Import Proofs.Powers Proofs.Strings Proofs.Drift Proofs.Mutation.
From TCD Require Import Proofs.Offspring Proofs.BlockPhases Proofs.Generation.
From TCD Require Import Proofs.OmmStrings Proofs.UniformRemoval Proofs.Harmonic Proofs.SlowMutation.

Definition fewest (cap : nat) (P : list bits) : nat := fold_right (fun x => Nat.min (zeros x)) cap P.

Lemma fewest_iff cap P v : (v <= fewest cap P <-> v <= cap /\ forall x, In x P -> v <= zeros x)%nat.
Proof.
  rewrite <- Forall_forall. induction P as [|x P IH]; simpl; [intuition|]. rewrite Forall_cons_iff, Nat.min_glb_iff.
  tauto.
Qed.

Lemma fewest_below cap P : (fewest cap P <= cap /\ forall x, In x P -> fewest cap P <= zeros x)%nat.
Proof. now apply fewest_iff. Qed.

Lemma progress_adds n D Q : rational n * (harmonic D - harmonic (fewest D Q)) <= sum (map (progress n D) Q).
Proof.
  induction Q as [|y Q IH]; simpl; [lra|]. pose proof (progress_nonneg n D y).
  pose proof (sum_nonneg (progress n D) Q (fun y _ => progress_nonneg n D y)). pose proof (proj1 (fewest_below D Q)).
  destruct (Nat.min_spec (zeros y) (fewest D Q)) as [[? ->]|[_ ->]]; [|lra]. unfold progress at 1.
  rewrite Nat.min_l by lia. lra.
Qed.

Section LowerBound.
  Variables (B : benchmark) (n cap : nat) (how : removal) (sorts : sorting).
  Hypotheses (Hbits : bit_count B = n) (Hm : objective_count B = 2%nat) (legal : legal_sorting B sorts).
  Hypothesis levels : forall x y, length x = n -> length y = n -> as_good B y x <-> ones y = ones x.
  Hypotheses (Hcap : (1 <= cap /\ 16 * cap <= n)%nat) (Hlarge : (n + 30 <= 2 ^ cap)%nat).
  Let A := plain_nsga2 (n + 1) how sorts.
  Let D := fewest cap.
  Let total (P : list bits) : Q := sum (map weight P).
  Let V (P : list bits) : Q := rational n * harmonic (D P) - 30 * rational (2 ^ D P) * total P.

  Lemma plain_is_sound : sound B A.
  Proof. split; [lia|lia|apply plain_is_lawful; [lia|trivial]]. Qed.

  Lemma total_nonneg P : 0 <= total P.
  Proof. apply sum_nonneg. intros. apply weight_nonneg. Qed.

  Lemma same_zeros x y : length x = n -> length y = n -> as_good B y x <-> zeros y = zeros x.
  Proof. intros Hx Hy. rewrite levels by trivial. pose proof (tally_ones x). pose proof (tally_ones y). lia. Qed.

  Lemma best_stays R c : pool B A R c -> D (selected B A R c) = D R.
  Proof.
    intros HR. pose proof (pool_strings HR) as lengths. rewrite Hbits in lengths.
    apply Nat.le_antisymm; apply fewest_iff; (split; [apply fewest_below|]); intros x Hx;
      [|now apply fewest_below, (selected_from HR)].
    destruct (selected_keeps HR x plain_is_sound) as (y & Hy & good); trivial.
    - apply (width_by_keys B ones (seq 0 (n + 1))); rewrite ?Hbits;
        [now rewrite seq_length| |intros; left; now apply levels].
      intros z <-. apply in_seq0. pose proof (ones_at_most z). lia.
    - apply same_zeros in good; [|auto|now apply lengths, (selected_from HR)]. rewrite <- good. now apply fewest_below.
  Qed.

  Lemma weight_halves t R : (forall x, In x R -> length x = n) -> length R = (n + 1 + (n + 1))%nat ->
    expected (tie_breaking A t R) (fun c => total (selected B A R c)) <= (1 # 2) * (total R + 2 * power (1 # 2) (D R)).
  Proof.
    intros lengths Hlength. set (values := map (fitness B) R). set (at_row row := nth row R []).
    assert (good : forall x y, In x (rows values) -> In y (rows values) ->
      weakly_dominates (objective_count B) (value values y) (value values x) = true <->
        zeros (at_row y) = zeros (at_row x)).
    { unfold rows, values. rewrite map_length. intros x y Hx%in_seq0 Hy%in_seq0. rewrite !value_of_row by trivial.
      apply same_zeros; now apply lengths, nth_In. }
    assert (count : length values = length R) by apply map_length.
    replace (total R) with (sum (map (fun row => weight (at_row row)) (rows values))) 
      by (unfold rows, total, at_row; now rewrite count, map_by_index).
    eapply Qle_trans; [|apply (half_is_left how (objective_count B) values (n + 1) (sorts t R)); try lia].
    - cbn [A plain_nsga2 tie_breaking]. rewrite expected_bind, count. apply Qle_lteq. right. apply expected_ext.
      intros picks.
      rewrite expected_surely. unfold total, selected. now rewrite map_map.
    - apply legal.
    - intros. apply weight_nonneg.
    - intros G HG inside apart. unfold weight. rewrite <- (map_map (fun row => zeros (at_row row))). apply geometric.
      + induction HG as [|x G Hx _ IH]; simpl; constructor;
          [|apply IH; [now apply incl_cons_inv in inside|auto using in_cons]].
        intros (y & E & Hy)%in_map_iff. apply Hx. rewrite (apart x y); auto using in_eq, in_cons.
        apply andb_true_iff. split; apply good; auto using in_eq, in_cons.
      + intros d (row & <- & Hrow%inside%in_seq0)%in_map_iff. apply fewest_below, nth_In. lia.
    - intros x y Hx Hy. apply not_true_iff_false. intros [E%good worse]%strictly_dominates_iff; trivial.
      apply worse, good; auto.
  Qed.

  Let cost (P : list bits) (y : bits) : Q := progress n (D P) y + 15 * rational (2 ^ D P) * weight y.

  Lemma after_selection t P Q : is_population B A P -> is_population B A Q ->
    rational n * harmonic (D P) - 15 * rational (2 ^ D P) * total P - 30 + - (1) * sum (map (cost P) Q) <=
    expected (tie_breaking A t (P ++ Q)) (fun c => V (selected B A (P ++ Q) c)).
  Proof.
    intros HP HQ. pose proof (pools_over plain_is_sound t P Q HP HQ) as Hc. set (R := P ++ Q) in *.
    rewrite (expected_eq _ _ _
      (fun c => rational n * harmonic (D R) + - (30 * rational (2 ^ D R)) * total (selected B A R c)) Hc)
      by (intros c HR; unfold V; rewrite best_stays by trivial; ring).
    rewrite (expected_linear _ _ _ _ _ Hc). pose proof (weight_halves t R) as half.
    lapply half; [clear half; intros half|intros x [H|H]%in_app_or; rewrite <- Hbits; revert H;
      now apply (member_length (A := A))].
    specialize (half ltac:(unfold R; now rewrite app_length, (proj1 HP), (proj1 HQ))).
    assert (E : D R = fewest (D P) Q).
    { assert (alike : forall v, (v <= D R <-> v <= fewest (D P) Q)%nat).
      { intros v. unfold D, R. rewrite !fewest_iff. rewrite <- !Forall_forall, Forall_app. tauto. }
      apply Nat.le_antisymm; now apply alike. }
    pose proof (progress_adds n (D P) Q) as gained. rewrite <- E in gained.
    assert (lower : rational (2 ^ D R) <= rational (2 ^ D P))
      by (apply rational_le, Nat.pow_le_mono_r; [easy|rewrite E; apply fewest_below]).
    assert (parts : total R == total P + total Q) by (unfold total, R; now rewrite map_app, sum_app).
    unfold cost. rewrite sum_plus, sum_scale. fold (total Q). pose proof (halves (D R)). pose proof (total_nonneg R).
    pose proof (rational_nonneg (2 ^ D R)).
    assert (rational (2 ^ D R) * total R <= rational (2 ^ D P) * (total P + total Q)) by (rewrite <- parts; nra).
    set (left := expected _ _) in *.
    assert (rational (2 ^ D R) * left <= (1 # 2) * rational (2 ^ D R) * total R + 1) by nra. lra.
  Qed.

  Lemma child_cost P x : is_population B A P -> In x P ->
    expected (mutation Bitwise x) (cost P) <= 15 * rational (2 ^ D P) * weight x + 45 * power (1 # 2) cap.
  Proof.
    intros HP Hx. pose proof (member_length _ HP Hx) as Lx. rewrite Hbits in Lx.
    destruct (fewest_below cap P) as [capped behind].
    fold (D P) in capped, behind. unfold cost. rewrite expected_plus, expected_scale.
    pose proof (child_progress n x Lx ltac:(lia) (D P) ltac:(lia) (behind x Hx)).
    pose proof (child_weight n x Lx ltac:(lia)) as light.
    pose proof (rational_nonneg (2 ^ D P)). pose proof (power_nonneg (1 # 2) cap ltac:(easy)).
    pose proof (weight_nonneg x).
    destruct (Nat.leb_spec (8 * zeros x) n); [nra|].
    pose proof (power_falls (1 # 2) (D P + cap) (zeros x) ltac:(easy) ltac:(lia)) as far. rewrite power_plus in far.
    fold (weight x) in far.
    assert (rational (2 ^ D P) * weight x <= power (1 # 2) cap).
    { rewrite <- (Qmult_1_l (power _ cap)), <- (halves (D P)). nra. }
    nra.
  Qed.

  Lemma tiny k : (k <= n + 30)%nat -> 0 <= rational k * power (1 # 2) cap <= 1.
  Proof.
    intros Hk. assert (rational k <= rational (2 ^ cap)) by (apply rational_le; lia). pose proof (halves cap).
    pose proof (power_nonneg (1 # 2) cap ltac:(easy)). pose proof (rational_nonneg k). nra.
  Qed.

  Lemma fair_children P g : is_population B A P ->
    expected (children Fair Bitwise P) (fun Q => sum (map g Q)) ==
      sum (map (fun x => expected (mutation Bitwise x) g) P).
  Proof.
    intros HP. unfold children.
    rewrite (expected_total _ _ _ (each_child_over Fair Bitwise _ P ltac:(easy) (has_bits plain_is_sound) (proj2 HP))).
    rewrite map_map, <- (map_by_index (fun x => expected (mutation Bitwise x) g) []). apply sum_eq. intros row _.
    rewrite expected_bind. unfold origin_of. now rewrite expected_surely.
  Qed.

  Lemma slow_generation t P : is_population B A P -> V P - 75 <= expected (generation B A t P) V.
  Proof.
    intros HP. pose proof (offspring_over plain_is_sound P HP) as HQ. unfold generation. rewrite expected_bind.
    rewrite (expected_ext _ _ (fun Q => expected (tie_breaking A t (P ++ Q)) (fun c => V (selected B A (P ++ Q) c))))
      by (intros Q; rewrite expected_bind; apply expected_ext; intros c; apply expected_surely).
    eapply Qle_trans; [|exact (expected_le _ _ _ _ HQ (fun Q => after_selection t P Q HP))].
    rewrite (expected_linear _ _ _ _ _ HQ). cbn [A plain_nsga2 mates mutates]. rewrite fair_children by trivial.
    pose proof (sum_le _ _ P (fun x => child_cost P x HP)) as costs.
    rewrite sum_plus, sum_scale, sum_constant, (proj1 HP) in costs.
    pose proof (tiny (n + 1) ltac:(lia)). cbn [A plain_nsga2 population_size] in costs. unfold V, total. lra.
  Qed.

  Lemma random_start_is_far : rational n * harmonic cap - 1 <= expected (random_start n (n + 1)) V.
  Proof.
    pose proof (random_start_over B A) as Hstart. rewrite Hbits in Hstart.
    cbn [A plain_nsga2 population_size] in Hstart.
    pose proof (rational_nonneg n). pose proof (rational_nonneg (2 ^ cap)).
    eapply Qle_trans; [|
      apply (expected_le _ _
      (fun P => rational n * harmonic cap + - (rational (n + 30) * rational (2 ^ cap)) * total P) _ Hstart)].
    - rewrite (expected_linear _ _ _ _ _ Hstart). unfold random_start, total.
      rewrite (expected_total (fun x => length x = n))
        by (apply Forall_forall; intros ? ->%repeat_spec; apply random_string_over).
      rewrite (sum_eq _ (fun _ => power (3 # 4) n)), sum_constant, repeat_length
        by (intros ? ->%repeat_spec; apply random_weight).
      assert (rare : power (3 # 4) n <= power ((1 # 2) * (1 # 2) * (1 # 2)) cap).
      { apply (Qle_trans _ _ _ (power_falls (3 # 4) (cap * 16) n ltac:(easy) ltac:(lia))). rewrite power_times.
        apply power_le. split; now apply Qle_bool_iff. }
      rewrite !power_product in rare. pose proof (tiny (n + 1) ltac:(lia)) as first.
      pose proof (tiny (n + 30) (le_n _)) as second.
      assert (scaled : 0 <= rational (n + 30) * rational (2 ^ cap) * rational (n + 1))
        by (repeat apply Qmult_le_0_compat; apply rational_nonneg).
      assert (rational (n + 30) * power (1 # 2) cap * (rational (n + 1) * power (1 # 2) cap) *
        (rational (2 ^ cap) * power (1 # 2) cap) <= 1) by (rewrite halves; nra).
      apply (Qmult_le_compat_r _ _ _ rare) in scaled. lra.
    - intros P _. pose proof (progress_adds n cap P) as gained. fold (D P) in gained.
      assert (each : sum (map (progress n cap) P) <= rational n * rational (2 ^ cap) * total P).
      { unfold total. rewrite <- sum_scale. apply sum_le. intros x _. unfold progress.
        enough (harmonic cap - harmonic (Nat.min (zeros x) cap) <= rational (2 ^ cap) * weight x) by nra.
        destruct (Nat.min_spec (zeros x) cap) as [[near ->]|[_ ->]]; [|pose proof (weight_nonneg x); nra].
        destruct (harmonic_steps (zeros x) (cap - zeros x)) as (gap & _ & upper). set (i := (cap - zeros x)%nat) in *.
        replace cap with (i + zeros x)%nat by lia. rewrite Nat.pow_add_r, rational_mult, <- Qmult_assoc. unfold weight.
        rewrite halves.
        pose proof (proj2 (rational_lt _ _) (below_exponential i)). rewrite rational_S in upper.
        pose proof (rational_nonneg (zeros x)). nra. }
      assert (rational (2 ^ D P) <= rational (2 ^ cap))
        by (apply rational_le, Nat.pow_le_mono_r; [easy|apply fewest_below]).
      pose proof (total_nonneg P). rewrite rational_plus. change (rational 30) with 30. unfold V. nra.
  Qed.

  Lemma rarely_covered t : let X := rational n * harmonic cap in X - 1 - rational t * 75 <=
    X * misses B A (covers_front B) (random_start n (n + 1)) t.
  Proof.
    intros X. pose proof (random_start_over B A) as Hstart. rewrite Hbits in Hstart.
    cbn [A plain_nsga2 population_size] in Hstart.
    pose proof (populations_are_stable plain_is_sound) as stays.
    pose proof (slow_descent _ stays V 75 _ t Hstart slow_generation) as slow.
    pose proof random_start_is_far.
    apply Qle_trans with (expected (evolve (generation B A) (random_start n (n + 1)) t) V); [unfold X; lra|].
    unfold misses, probability. rewrite <- expected_scale.
    apply (expected_le _ _ _ _ (always_invariant _ stays _ t Hstart)).
    intros P HP. assert (0 <= rational (2 ^ D P) * total P)
      by (apply Qmult_le_0_compat; [apply rational_nonneg|apply total_nonneg]).
    unfold V. destruct (covers_front B P) eqn:covers; simpl negb; cbv iota.
    - destruct (proj1 (covers_front_iff B P) covers (repeat true n)) as (y & Hy & good); [now rewrite repeat_length|].
      pose proof (member_length _ HP Hy) as Ly. rewrite Hbits in Ly. apply levels in good; auto using repeat_length.
      rewrite ones_repeat in good.
      pose proof (tally_ones y). pose proof (proj2 (fewest_below cap P) y Hy).
      replace (harmonic (D P)) with (harmonic 0) by (f_equal; unfold D; lia).
      change (harmonic 0) with 0. lra.
    - pose proof (harmonic_le _ _ (proj1 (fewest_below cap P))). pose proof (rational_nonneg n). unfold X, D in *. nra.
  Qed.

  Theorem half_the_time T : 150 * rational T <= rational n * harmonic cap ->
    rational T * (1 # 2) <= time_to B A (covers_front B) (random_start n (n + 1)) T.
  Proof.
    intros early. rewrite <- (seq_length T 0) at 1. rewrite <- sum_constant. apply sum_le. intros t Ht%in_seq0.
    apply rational_le in Ht. rewrite rational_S in Ht. pose proof (rational_nonneg t).
    pose proof (rarely_covered t) as rare. cbv zeta in rare.
    set (X := rational n * harmonic cap) in *. apply (Qmult_le_l _ _ X); lra.
  Qed.
End LowerBound.

Lemma ojzj_1_as_good n x y :
  (1 <= n)%nat -> length x = n -> length y = n -> as_good (ojzj 1 1 n) y x <-> ones y = ones x.
Proof.
  intros Hn Hx Hy. pose proof (ones_at_most x). pose proof (ones_at_most y).
  assert (no_gap : forall u, (u <= n)%nat -> jump 1 n u = S u).
  { intros u Hu. unfold jump. destruct (Nat.leb_spec u (n - 1)), (Nat.eqb_spec u n); simpl; lia. }
  unfold as_good, ojzj, blockwise. cbn [fitness objective_count]. rewrite as_vector_dominates. cbn [blocks].
  rewrite !firstn_all2 by lia. split.
  - inversion_clear 1 as [|? ? ? ? [first second]]. cbn [fst snd] in *. rewrite !no_gap in * by lia. lia.
  - intros E. repeat constructor; simpl; now rewrite E.
Qed.

Theorem omm_lower_bound_holds : omm_lower_bound.
Proof.
  intros n B how sorts Hn HB legal. set (cap := (n / 16)%nat). set (K := (n * (lg n - 3))%nat). exists (K / 300)%nat.
  assert (Hcap : (16 * cap <= n < 16 * cap + 16)%nat)
    by (pose proof (Nat.div_mod n 16); pose proof (Nat.mod_upper_bound n 16); lia).
  assert (Hlg : (8 <= lg n)%nat) by apply (lg_le _ _ Hn).
  assert (HK : (300 * (K / 300) <= K /\ n * (lg n - 6) <= 300 * (K / 300))%nat).
  { pose proof (Nat.div_mod K 300). pose proof (Nat.mod_upper_bound K 300).
    assert (K = n * (lg n - 6) + 3 * n)%nat by (unfold K; nia). lia. }
  destruct HK as [below%rational_le above%rational_le]. rewrite (rational_mult 300) in *.
  change (rational 300) with 300 in *.
  eapply Qle_trans; [|apply (half_the_time B n cap)]; trivial.
  - apply Qle_shift_div_r; lra.
  - destruct HB as [-> | ->]; apply Nat.mul_1_l.
  - now destruct HB as [-> | ->].
  - intros x y Hx Hy. destruct HB as [-> | ->]; [apply omm_as_good; now rewrite omm_bits|apply ojzj_1_as_good; lia].
  - lia.
  - enough (16 * cap + 45 <= 2 ^ cap)%nat by lia. assert (large : (8 <= cap)%nat) by lia. clear - large. clearbody cap.
    induction large; [now apply Nat.leb_le|rewrite Nat.pow_succ_r'; lia].
  - assert (many : (2 ^ (lg n - 5) <= cap)%nat).
    { destruct (Nat.log2_spec n) as [power _]; [lia|].
      replace (Nat.log2 n) with (4 + (lg n - 5))%nat in power by (unfold lg in *; lia).
      rewrite Nat.pow_add_r in power. change (2 ^ 4)%nat with 16%nat in power. lia. }
    apply harmonic_le in many. pose proof (harmonic_doubles (lg n - 5)) as H.
    replace (lg n - 5 + 2)%nat with (lg n - 3)%nat in H by lia.
    unfold K at 2 in below. rewrite rational_mult in below. pose proof (rational_nonneg n). nra.
Qed.

Lemma not_linear family : (forall n, family n = oneminmax 1 n \/ family n = ojzj 1 1 n) -> exceeds_linear_time family.
Proof.
  intros Hfamily C. set (e := (600 * C + 7)%nat). exists (2 ^ e)%nat.
  assert (Hn : (128 <= 2 ^ e)%nat) by (apply (Nat.pow_le_mono_r 2 7); lia). split; [lia|]. intros how sorts B legal.
  destruct (omm_lower_bound_holds _ B how sorts Hn (Hfamily _) legal) as (T & slow). exists T.
  eapply Qlt_le_trans; [|exact slow].
  apply Qlt_shift_div_l; [easy|]. rewrite <- (rational_mult _ 600). apply rational_lt. unfold lg.
  rewrite Nat.log2_pow2 by lia.
  replace (S e - 6)%nat with (600 * C + 2)%nat by lia. nia.
Qed.

Theorem theorem_4_refuted_holds : theorem_4_refuted.
Proof. apply not_linear. auto. Qed.

Theorem theorem_9_k1_refuted_holds : theorem_9_k1_refuted.
Proof. apply not_linear. auto. Qed.
