(** The guards of the runtime theorems. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Statements.RuntimeGuards Proofs.Basics Proofs.Survival.
From TCD Require Import Proofs.Choices Proofs.Expectation Proofs.Drift.
From TCD Require Import Proofs.Strings Proofs.Generation Proofs.OmmStrings Proofs.UniformRemoval.
From TCD Require Import Analysis.Omm Analysis.Ojzj.

Definition stable_sorting (B : benchmark) : sorting := fun _ R => sort (stable_choices (map (fitness B) R)).

Lemma stable_sorting_is_legal B : legal_sorting B (stable_sorting B).
Proof. intros t R F _. apply stable_orders_legal. Qed.

Theorem process_exists_holds : process_exists.
Proof.
  intros B Hn Hm. split; [eauto using stable_sorting_is_legal|]. split.
  - intros N mates mutates how sorts HN Hrate legal. split; [trivial|]. split; [trivial|]. now apply plain_is_lawful.
  - intros A t Hlawful. apply always_invariant; [now apply populations_are_stable|apply random_start_over].
Qed.

Lemma optimum_above B x : length x = bit_count B ->
  exists v, values_of B v /\ pareto_optimal (objective_count B) (values_of B) v /\
    weakly_dominates (objective_count B) v (fitness B x) = true.
Proof.
  intros Hx. set (R := map (fitness B) (words [false; true] (bit_count B))).
  assert (listed : forall v, values_of B v <-> exists row, value R row = v /\ In row (rows R)).
  { intros v. rewrite <- in_population. unfold R. rewrite in_map_iff.
    split; intros (y & ? & ?); exists y; rewrite in_strings in *; auto. }
  destruct (proj1 (listed (fitness B x))) as (row & <- & Hrow); [now exists x|].
  destruct (best_covers (objective_count B) R _ row Hrow) as (top & [Htop undominated]%in_best & above).
  exists (value R top). split; [apply listed; eauto|]. split; [|trivial]. intros w (other & <- & ?)%listed.
  now apply (proj1 (not_dominated_iff _ _ _ _) undominated).
Qed.

Theorem covering_is_the_front_holds : covering_is_the_front.
Proof.
  intros B P m lengths. rewrite Forall_forall in lengths. rewrite covers_front_iff. split.
  - intros all v (x & (y & Hy & good)%all & ->) optimal. exists y. split; [trivial|].
    apply weakly_not_strictly, optimal; trivial. exists y. auto.
  - intros all x (v & Hv & optimal & above)%optimum_above.
    destruct (all v Hv optimal) as (y & Hy & [good _]%andb_true_iff).
    exists y. unfold as_good. eauto using weakly_dominates_trans.
Qed.

Theorem covering_stays_holds : covering_stays.
Proof.
  split.
  - intros B A t P Hn Hm Hlawful wide HP covers%covers_front_iff.
    apply (over_weaken _ _ _ (covered_is_stable (Build_sound B A Hn Hm Hlawful) wide t P (conj HP covers))).
    intros next []. now apply covers_front_iff.
  - intros n Hn. split; [apply omm_width; now rewrite Nat.pow_1_r|apply ojzj_width; lia].
Qed.

Theorem spread_is_the_mei_holds : spread_is_the_mei.
Proof.
  intros n L P Hn lengths H values. rewrite Forall_forall in lengths. pose proof (in_values n P) as listed.
  rewrite omm_bits in listed.
  specialize (listed lengths). assert (around : forall i, (i < n)%nat ->
    exists x y, In x P /\ In y P /\ (ones x <= i < ones y)%nat /\ (ones y <= n)%nat /\ rational (ones y - ones x) <= L).
  { intros i Hi%in_seq0. apply (proj1 (forallb_forall _ _) H), existsb_exists in Hi
      as ([x y] & [Hx Hy]%in_prod_iff & [[?%Nat.leb_le ?%Nat.ltb_lt]%andb_true_iff ?%Qle_bool_iff]%andb_true_iff).
    exists x, y. rewrite <- (lengths y Hy). auto 6 using ones_at_most. }
  split; [split; apply listed|].
  - destruct (around 0%nat Hn) as (x & y & ? & _ & ? & _). exists x. split; [trivial|lia].
  - destruct (around (n - 1)%nat) as (x & y & _ & ? & ? & ? & _); [lia|]. exists y. split; [trivial|lia].
  - intros k (x & y & _ & Hy & ? & ? & near)%around _. exists (ones y). split; [lia|]. split; [apply listed; eauto|].
    eapply Qle_trans; [|exact near]. apply rational_le. lia.
Qed.

(** Copies of one string do not cover a front of several values. *)
Lemma copies_take_time B (enough : nat -> Prop) N : let x := repeat false (bit_count B) in
  enough (S N) -> covers_front B [x] = false -> ~ covered_within B enough 0.
Proof.
  intros x HN uncovered H. set (A := plain_nsga2 (S N) OneShot (stable_sorting B)).
  assert (HP : is_population B A (repeat x (S N))).
  { split; [apply repeat_length|]. apply Forall_forall. intros y ->%repeat_spec. apply repeat_length. }
  specialize (H A _ 1%nat (plain_is_lawful _ _ _ _ (Nat.lt_0_succ N) (stable_sorting_is_legal B)) eq_refl HN
    (surely_over _ _ HP)).
  unfold time_to, misses, probability in H. cbn [seq map sum fold_right evolve] in H. rewrite expected_surely in H.
  destruct (covers_front B (repeat x (S N))) eqn:covers; [|now apply H]. apply not_true_iff_false in uncovered.
  apply uncovered.
  rewrite covers_front_iff in *. intros z (y & ->%repeat_spec & good)%covers. exists x. split; [now left|trivial].
Qed.

Lemma all_strings_are_enough B : at_least_the_width B (S (2 ^ bit_count B)).
Proof.
  apply (width_by_keys B (fun x => x) (words [false; true] (bit_count B)));
    [rewrite words_length; auto|apply in_strings|].
  intros x y _ _ ->. left. apply weakly_dominates_refl.
Qed.

Theorem covering_takes_time_holds : covering_takes_time.
Proof.
  repeat split; (eapply copies_take_time; [exact (all_strings_are_enough _) || exact (le_n _)|now vm_compute]).
Qed.

Theorem spreading_takes_time_holds : spreading_takes_time.
Proof.
  exists 2%nat, (plain_nsga2 4 Sequential (stable_sorting (oneminmax 1 2))),
    (repeat true 2 :: repeat (repeat false 2) 3).
  split; [split; [auto|split; [apply plain_is_lawful; auto using stable_sorting_is_legal|simpl; auto]]|].
  split; [repeat constructor|]. simpl. auto.
Qed.

Theorem picks_are_uniform_holds : picks_are_uniform.
Proof.
  intros F tied x distinct inside Hx. pose proof (NoDup_incl_length distinct inside) as shorter.
  assert (0 < length tied)%nat by (destruct tied; [easy|simpl; lia]). destruct (length F) as [|k] eqn:HF; [lia|].
  unfold probability. rewrite (first_pick k F tied (fun y _ => if (y =? x)%nat then 1 else 0)) by now auto.
  rewrite (sum_eq _ (fun y => if (y =? x)%nat then 1 else 0))
    by (intros; apply (expected_constant _ _ _ (uniform_picks_over k))).
  pose proof (sum_drop (fun y => if (y =? x)%nat then 1 else 0) x tied distinct Hx) as others. cbv beta in others.
  rewrite Nat.eqb_refl, sum_zero in others by now intros y [_ ->%Nat.eqb_neq]%in_drop.
  apply Qmult_comp; [lra|reflexivity].
Qed.
