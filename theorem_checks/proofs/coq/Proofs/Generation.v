(** What selection supplies to a run on bit strings: a population of N, in which no value is lost. *)

From Coq Require Import Lia Lqa.
From TCD Require Import Statements.Runtime Proofs.Basics Proofs.Survival Proofs.Theorem2.
From TCD Require Import Proofs.Expectation Proofs.Drift Proofs.Strings Proofs.Offspring.

Record sound (B : benchmark) (A : algorithm) : Prop := {
  has_bits : (1 <= bit_count B)%nat;
  has_objectives : (1 <= objective_count B)%nat;
  is_lawful : lawful B A }.
Arguments has_bits {B A}.
Arguments has_objectives {B A}.
Arguments is_lawful {B A}.

Definition as_good (B : benchmark) (y x : bits) : Prop :=
  weakly_dominates (objective_count B) (fitness B y) (fitness B x) = true.
Definition covered (B : benchmark) (P : list bits) : Prop :=
  forall x, length x = bit_count B -> exists y, In y P /\ as_good B y x.

Lemma covers_front_iff B P : covers_front B P = true <-> covered B P.
Proof. unfold covers_front. rewrite forallb_forall. setoid_rewrite in_strings. now setoid_rewrite existsb_exists. Qed.

(** R_t with the choices that are made on it. *)
Record pool (B : benchmark) (A : algorithm) (R : list bits) (c : choices) : Prop := {
  pool_size : (population_size A <= length R)%nat;
  pool_strings : forall x, In x R -> length x = bit_count B;
  pool_choices : admissible (objective_count B) (map (fitness B) R) c }.
Arguments pool_size {B A R c}.
Arguments pool_strings {B A R c}.
Arguments pool_choices {B A R c}.

Lemma member_length {B A P} x : is_population B A P -> In x P -> length x = bit_count B.
Proof. intros [_ H]. now apply (proj1 (Forall_forall _ _) H). Qed.

Lemma random_string_over n :
  distribution_over (fun x : bits => length x = n) (independently (repeat (uniform [false; true]) n)).
Proof.
  eapply over_weaken; [apply (independently_over (fun _ => True) _ n (repeat_length _ _))|simpl; tauto].
  apply Forall_forall. intros D ->%repeat_spec. apply uniform_over; now auto.
Qed.

Lemma random_start_over B A : distribution_over (is_population B A) (random_start (bit_count B) (population_size A)).
Proof.
  apply independently_over; [apply repeat_length|]. apply Forall_forall. intros D ->%repeat_spec.
  apply random_string_over.
Qed.

Lemma value_of_row (f : bits -> vector) R row : (row < length R)%nat -> value (map f R) row = f (nth row R []).
Proof. intros H. unfold value. rewrite (nth_indep _ _ (f [])) by now rewrite map_length. apply map_nth. Qed.

Section Selected.
  Context {B : benchmark} {A : algorithm} {R : list bits} {c : choices} (HR : pool B A R c).

  Lemma selected_rows : let kept :=
    survivors tcd (removes A) (objective_count B) (map (fitness B) R) (population_size A) c in
    length kept = population_size A /\ forall row, In row kept -> (row < length R)%nat.
  Proof.
    destruct HR as [enough _ Hc]. rewrite <- (map_length (fitness B) R) in *.
    destruct (selects_n_rows_holds tcd (removes A) _ _ _ c enough Hc) as (count & _ & inside).
    split; [trivial|]. now intros row H%inside%in_seq0.
  Qed.

  Lemma selected_from : incl (selected B A R c) R.
  Proof. intros x (row & <- & H%selected_rows)%in_map_iff. now apply nth_In. Qed.

  Lemma selected_population : is_population B A (selected B A R c).
  Proof.
    split; [unfold selected; rewrite map_length; apply selected_rows|].
    apply Forall_forall. intros x H%selected_from. now apply HR.
  Qed.

  Lemma selected_values : map (fitness B) (selected B A R c) =
    next_population tcd (removes A) (objective_count B) (map (fitness B) R) (population_size A) c.
  Proof. unfold selected. rewrite map_map. apply map_ext_in. intros row H%selected_rows. now rewrite value_of_row. Qed.

  (** Theorem 2. *)
  Lemma selected_keeps x : sound B A -> at_least_the_width B (population_size A) -> In x R ->
    exists y, In y (selected B A R c) /\ as_good B y x.
  Proof.
    intros [_ Hm [HN _]] Hwidth Hx. pose proof HR as [enough lengths Hc].
    destruct (step_keeps_values (values_of B) (removes A) _ (map (fitness B) R) (population_size A) c Hm) with (v :=
      fitness B x)
      as (w & Hw & dominates); auto using in_map; [rewrite map_length; lia| |].
    - apply Forall_map, Forall_forall. intros y Hy. exists y. auto.
    - rewrite <- selected_values in Hw. apply in_map_iff in Hw as (y & <- & Hy). eauto.
  Qed.
End Selected.

Section Generation.
  Context {B : benchmark} {A : algorithm} (Hsound : sound B A).

  Lemma offspring_over P :
    is_population B A P -> distribution_over (is_population B A) (children (mates A) (mutates A) P).
  Proof. intros [HN HP]. unfold is_population. rewrite <- HN. apply children_over; trivial; apply Hsound. Qed.

  Lemma pools_over t P Q : is_population B A P -> is_population B A Q ->
    distribution_over (pool B A (P ++ Q)) (tie_breaking A t (P ++ Q)).
  Proof.
    intros HP HQ. apply (over_weaken _ _ _ (proj2 (proj2 (is_lawful Hsound)) t _)). intros c Hc. split; trivial.
    - rewrite app_length, (proj1 HP). lia.
    - intros x [H|H]%in_app_or; revert H; now apply (member_length (A := A)).
  Qed.

  (** A property that neither further individuals nor selection can take away. *)
  Lemma kept_is_stable (property : list bits -> Prop) :
    (forall P R c, property P -> incl P R -> pool B A R c -> property (selected B A R c)) ->
    stable (generation B A) (fun P => is_population B A P /\ property P).
  Proof.
    intros kept t P [HP holds]. apply (bind_over _ _ _ _ (offspring_over P HP)). intros Q HQ.
    apply (bind_over _ _ _ _ (pools_over t P Q HP HQ)). intros c HR. apply surely_over.
    split; [now apply selected_population|]. apply (kept P); auto using incl_appl, incl_refl.
  Qed.

  Lemma populations_are_stable : stable (generation B A) (is_population B A).
  Proof. intros t P HP. eapply over_weaken; [apply (kept_is_stable (fun _ => True))|]; simpl; tauto. Qed.

  Lemma covered_is_stable : at_least_the_width B (population_size A) ->
    stable (generation B A) (fun P => is_population B A P /\ covered B P).
  Proof.
    intros Hwidth. apply kept_is_stable. intros P R c HP inside HR x (y & Hy%inside & Hyx)%HP.
    destruct (selected_keeps HR y Hsound Hwidth Hy) as (z & Hz & Hzy). exists z. unfold as_good.
    eauto using weakly_dominates_trans.
  Qed.

  Lemma generation_at_most t P g h : is_population B A P ->
    (forall Q c, is_population B A Q -> pool B A (P ++ Q) c -> g (selected B A (P ++ Q) c) <= h Q) ->
    expected (generation B A t P) g <= expected (children (mates A) (mutates A) P) h.
  Proof.
    intros HP below. unfold generation. rewrite expected_bind. apply (expected_le _ _ _ _ (offspring_over P HP)).
    intros Q HQ. rewrite expected_bind. apply (expected_at_most _ _ _ _ (pools_over t P Q HP HQ)). intros c HR.
    rewrite expected_surely. auto.
  Qed.
End Generation.

Lemma time_within B A start goal bound initial T : within (generation B A) start goal bound ->
  distribution_over start initial -> time_to B A goal initial T <= bound.
Proof.
  intros H Hinitial. unfold time_to, misses. rewrite waiting_from. apply (expected_at_most _ _ _ _ Hinitial), H.
Qed.

(** If strings with one key are always comparable, there are at least as many keys as the width. *)
Lemma width_by_keys {K} B (key : bits -> K) keys N : (length keys <= N)%nat ->
  (forall x, length x = bit_count B -> In (key x) keys) ->
  (forall x y, length x = bit_count B -> length y = bit_count B -> key x = key y -> as_good B x y \/ as_good B y x) ->
  at_least_the_width B N.
Proof.
  intros few listed comparable vectors values apart.
  assert (exists xs, vectors = map (fitness B) xs /\ forall x, In x xs -> length x = bit_count B)
    as (xs & -> & lengths).
  { clear apart. induction values as [|v vectors (x & Hx & ->) _ (xs & -> & IH)]; [now exists []|].
    exists (x :: xs). split; [trivial|]. intros y [<-|]; auto. }
  eapply Nat.le_trans; [|exact few]. rewrite map_length, <- (map_length key). apply NoDup_incl_length.
  - clear values. induction xs as [|x xs IH]; inversion_clear apart as [|? ? first rest]; simpl; constructor;
      auto using in_cons.
    intros (y & E & Hy)%in_map_iff. rewrite Forall_map, Forall_forall in first. destruct (first y Hy).
    destruct (comparable y x); unfold as_good in *; auto using in_eq, in_cons; congruence.
  - intros k (x & <- & Hx)%in_map_iff. auto.
Qed.
