(** OneJumpZeroJump: into the inner part, to its corners, over the gaps, and then to all other values. *)

From Coq Require Import Lia.
From TCD Require Import Statements.Runtime Proofs.Basics Proofs.Powers Proofs.Strings.
From TCD Require Import Proofs.Generation Proofs.Descent Proofs.BlockPhases Proofs.CountingPhases.

Local Open Scope nat_scope.

Ltac by_cases :=
  repeat (match goal with
          | |- context [?i =? ?j] => destruct (Nat.eqb_spec i j)
          | |- context [?i <=? ?j] => destruct (Nat.leb_spec i j)
          end; cbn [andb orb]; try lia).

Definition jumps (k b u : nat) : nat * nat := (jump k b u, jump k b (b - u)).
Definition optimal (k b u : nat) : Prop := u = 0 \/ k <= u <= b - k \/ u = b.

(** The optimum that stands for u: itself, or for a point in a gap the far end, which dominates all that gap. *)
Definition optimum (k b u : nat) : nat :=
  if (u =? 0) || (u =? b) || (k <=? u) && (u <=? b - k) then u else if k <=? u then 0 else b.

Section Values.
  Variables k b : nat.
  Hypotheses (Hk : 1 <= k) (Hb : 2 * k <= b).

  Lemma optimal_alone u v : optimal k b u -> v <= b -> pair_as_good (jumps k b v) (jumps k b u) -> v = u.
  Proof. unfold optimal, pair_as_good, jumps, jump. cbn [fst snd]. intros Hu Hv. by_cases. Qed.

  Lemma optimum_is_optimal u : u <= b -> optimal k b (optimum k b u).
  Proof. unfold optimal, optimum. intros Hu. by_cases. Qed.

  Lemma optimum_is_as_good u : u <= b -> pair_as_good (jumps k b (optimum k b u)) (jumps k b u).
  Proof.
    intros Hu. unfold optimum. by_cases; try easy; unfold pair_as_good, jumps, jump; cbn [fst snd]; by_cases.
  Qed.

  Lemma same_optimum u v : u <= b -> v <= b -> optimum k b u = optimum k b v ->
    pair_as_good (jumps k b u) (jumps k b v) \/ pair_as_good (jumps k b v) (jumps k b u).
  Proof.
    intros Hu Hv E. assert (u = optimum k b v \/ v = optimum k b u \/ (0 < u < k /\ 0 < v < k) \/
      (b - k < u < b /\ b - k < v < b))
      as [->|[->|gap]] by (revert E; unfold optimum; by_cases); auto using optimum_is_as_good.
    unfold pair_as_good, jumps, jump. cbn [fst snd]. by_cases.
  Qed.

  Definition optima : list nat := 0 :: b :: seq k (S (b - 2 * k)).

  Lemma in_optima u : In u optima <-> optimal k b u.
  Proof. unfold optima, optimal. cbn [In]. rewrite in_seq. lia. Qed.
End Values.

Section Phases.
  Variables (k count b : nat) (A : algorithm).
  Let B := ojzj k count b.
  Let n := count * b.
  Hypotheses (Hcount : 1 <= count) (Hk : 2 <= k) (Hb : 2 * k <= b) (Hkeeps : keeps_values B A).
  Let Y := plain (fun y => jumps k b (ones y)) count b.
  Let HY : laid_out B Y := blockwise_laid_out _ count b.
  Let counts y (_ : length y = b) : block_value Y y = jumps k b (ones y) := eq_refl.

  Lemma alone u v : optimal k b u -> v <= b -> pair_as_good (jumps k b v) (jumps k b u) -> v = u.
  Proof. apply optimal_alone; lia. Qed.

  Lemma few_flips u v : apart u v <= k -> 1 * n ^ apart u v <= n ^ k.
  Proof. intros H. rewrite Nat.mul_1_l. apply Nat.pow_le_mono_r; nia. Qed.

  Lemma jump_positive : 1 <= n ^ k.
  Proof. apply Nat.neq_0_lt_0, Nat.pow_nonzero. nia. Qed.

  (** Each block goes from where [next] holds to where [there] holds, in one mutation of at most k bits. *)
  Lemma leap letters (there next : nat -> nat -> bool) : length letters <= 4 ->
    (forall a u v, In a letters -> v <= b -> pair_as_good (jumps k b v) (jumps k b u) ->
       (there a u = true -> there a v = true) /\ (next a u = true -> next a v = true)) ->
    (forall a u, In a letters -> u <= b -> there a u = false -> next a u = true ->
      exists v, v <= b /\ apart u v <= k /\ there a v = true) ->
    leads B A (fits_all Y letters (fun a y => next a (ones y) = true))
      (fits_all Y letters (fun a y => there a (ones y) = true)) (12 * count * n ^ k).
  Proof.
    intros few kept moves. set (score a u := if there a u then 0 else if next a u then 1 else S count).
    eapply leads_weaken;
      [apply (counts_lead HY Hkeeps _ counts letters score 1 (n ^ k) 2 count jump_positive few)|
      cbn [Y plain BlockPhases.count]; nia|..];
      cbn [Y plain BlockPhases.count block_bits]; unfold score.
    - pose proof (below_exponential count). lia.
    - intros a u v Ha _ Hv Htop good. destruct (kept a u v Ha Hv good) as [first second].
      destruct (there a u); [now rewrite first|].
      destruct (next a u); [rewrite second by trivial; destruct (there a v)|]; lia.
    - intros a u Ha Hu. specialize (moves a u Ha Hu). destruct (there a u) eqn:E; [lia|]. destruct (next a u); [|lia].
      intros _.
      destruct moves as (v & Hv & near%few_flips & arrived); trivial. exists v. rewrite arrived. split; [trivial|].
      assert (1 <= ways b u v) by (unfold ways; by_cases). change (bit_count B) with n. nia.
    - intros P. apply (fits_next HY). intros a Ha. exists a. split; [trivial|]. intros y _ ->.
      destruct (there a _); lia.
    - intros P. apply (fits_next HY). intros a Ha. exists a. split; [trivial|]. intros y _.
      now destruct (there a (ones y)), (next a (ones y)).
  Qed.

  Let inner (u : nat) : bool := (k <=? u) && (u <=? b - k).
  Let low (a : nat) : nat := if inner a then k else a.
  Let high (a : nat) : nat := if inner a then b - k else a.

  Lemma inner_walk letters : length letters <= 2 ^ b -> (forall a, In a letters -> optimal k b a) ->
    leads B A (fits_all Y letters (fun a y => low a <= ones y <=
      high a)) (fits_all Y letters (fun a y => ones y = a)) (24 * n ^ k).
  Proof.
    intros few optimal_letters. assert (Hn : count <= n /\ b <= n) by nia.
    eapply leads_weaken; [apply (walk HY Hkeeps _ counts letters low high (2 * n) b); [lia|trivial|]|..]; trivial.
    - intros a u Ha%optimal_letters Hu. change (bit_count B) with n. cbn [Y plain block_bits].
      assert (H : optimal k b u /\ low a <= a <= high a /\ high a <= b)
        by (revert Ha Hu; unfold optimal, low, high, inner; by_cases).
      repeat split; try (intros; apply alone; tauto); nia.
    - cbn [Y plain BlockPhases.count block_bits]. assert (n ^ 2 <= n ^ k) by (apply Nat.pow_le_mono_r; lia).
      rewrite Nat.pow_2_r in *. replace (b * count) with n by lia. nia.
  Qed.

  Lemma to_the_inner_part :
    leads B A (fun P => exists x, In x P) (fits_all Y [k] (fun _ y => inner (ones y) = true)) (12 * count * n ^ k).
  Proof.
    eapply leads_weaken; [apply (leap [k] (fun _ => inner) (fun _ _ => true))|..]; trivial.
    - simpl. lia.
    - intros _ u v _ Hv good. split; [|trivial]. intros Hu. rewrite (alone u v); trivial. revert Hu.
      unfold optimal, inner. now by_cases.
    - intros _ u _ Hu outside _. exists (if k <=? u then b - k else k). revert outside. unfold apart, inner.
      destruct (Nat.leb_spec k u); now by_cases.
    - intros P HP [x Hx]. apply (fits_at_first HY (A := A)); trivial. now exists x.
  Qed.

  Lemma to_its_corners :
    leads B A (fits_all Y [k] (fun _ y => inner (ones y) = true)) (fits_all Y [k;
      b - k] (fun a y => ones y = a)) (24 * n ^ k).
  Proof.
    eapply leads_weaken; [apply (inner_walk [k; b - k])|..]; trivial.
    - pose proof (below_exponential b). simpl length. lia.
    - unfold optimal. simpl. lia.
    - intros P. apply (fits_next HY). intros a Ha. exists k. split; [now left|]. intros y _. simpl in Ha.
      unfold low, high, inner. now by_cases.
  Qed.

  Lemma over_the_gaps :
    leads B A (fits_all Y [k; b - k] (fun a y => ones y = a)) (fits_all Y [0; k;
      b] (fun a y => (ones y =? a) = true)) (12 * count * n ^ k).
  Proof.
    eapply leads_weaken; [apply (leap [0; k; b] (fun a u => u =? a) (fun a u => u =? if a =? b then b - k else k))|..];
      trivial.
    - simpl. lia.
    - intros a u v Ha Hv good. simpl in Ha. split; intros Hu%Nat.eqb_eq; apply Nat.eqb_eq; rewrite (alone u v); trivial;
        revert Hu; unfold optimal; by_cases; lia.
    - intros a u Ha _ _ ->%Nat.eqb_eq. exists a. simpl in Ha. rewrite Nat.eqb_refl. unfold apart. by_cases.
    - intros P. apply (fits_next HY). intros a _. exists (if a =? b then b - k else k).
      split; [destruct (a =? b); simpl; auto|]. intros y _. apply Nat.eqb_eq.
  Qed.

  Lemma to_the_rest : leads B A (fits_all Y [0; k; b] (fun a y => (ones y =? a) = true)) (covered B) (24 * n ^ k).
  Proof.
    pose proof (in_optima k b ltac:(lia) Hb) as listed.
    eapply leads_weaken; [apply (inner_walk (optima k b))|..]; trivial.
    - pose proof (below_exponential b). unfold optima. cbn [length]. rewrite seq_length. lia.
    - apply listed.
    - intros P. apply (fits_next HY). intros a Ha%listed. exists (low a). unfold optimal in Ha.
      split; [|intros y _ ->%Nat.eqb_eq]; unfold low, high, inner; cbn [In]; by_cases.
    - intros P. apply (fits_cover HY). intros u Hu. pose proof (ones_at_most u). simpl in Hu.
      exists (optimum k b (ones u)).
      split; [apply listed, optimum_is_optimal; lia|]. intros y _ E. unfold block_as_good. simpl. rewrite E.
      apply optimum_is_as_good; lia.
  Qed.

  Theorem ojzj_lead : leads B A (fun P => exists x, In x P) (covered B) (72 * count * n ^ k).
  Proof.
    eapply leads_weaken;
      [exact (leads_then to_the_inner_part (leads_then to_its_corners (leads_then over_the_gaps to_the_rest)))|..];
      trivial.
    nia.
  Qed.
End Phases.

Theorem theorem_6_holds : theorem_6.
Proof.
  intros count b k Hcount Hk Hb B n m.
  eapply covered_by_phases; [simpl; nia|simpl; lia|trivial|intros A; now apply ojzj_lead|].
  unfold m, n. lia.
Qed.

Lemma ojzj_width n k N : 1 <= k -> 2 * k <= n -> n - 2 * k + 3 <= N -> at_least_the_width (ojzj k 1 n) N.
Proof.
  intros Hk Hn HN. assert (small : forall x, ones (firstn n x) <= n).
  { intros x. apply (Nat.le_trans _ _ _ (ones_at_most _)), firstn_le_length. }
  apply (width_by_keys _ (fun x => optimum k n (ones (firstn n x))) (optima k n)).
  - unfold optima. cbn [length]. rewrite seq_length. lia.
  - intros x _. now apply in_optima, optimum_is_optimal.
  - intros x y _ _ [good|good]%same_optimum; trivial; [left|right];
      apply (as_vector_dominates (fun y => jumps k n (ones y)) (fun y => jumps k n (ones y)) n 1);
        now repeat (constructor; try exact good).
Qed.

Theorem theorem_9_holds : theorem_9.
Proof.
  intros n k Hk Hn. eapply covered_by_phases; [simpl; lia|simpl; lia| |intros A; now apply ojzj_lead|].
  - intros N. apply ojzj_width; lia.
  - rewrite Nat.mul_1_l. lia.
Qed.
