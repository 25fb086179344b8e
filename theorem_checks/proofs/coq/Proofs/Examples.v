(** Witnesses that the hypotheses of the claims can be met, and that the claims fail without them. *)

From Coq Require Import Lia.
From TCD Require Import Statements.Guards Proofs.Choices.

Lemma omm_values n ks : forallb (fun k => k <=? n)%nat ks = true -> Forall (omm n) (map (omm_value n) ks).
Proof.
  rewrite forallb_forall. intros small. apply Forall_map, Forall_forall. intros k Hk%small%Nat.leb_le. now exists k.
Qed.

Theorem spread_example_holds : spread_example.
Proof.
  exists 4%nat, (stable_run 2 Sequential (map (omm_value 4) [0; 2; 4]%nat) (fun _ => map (omm_value 4) [1; 1; 3]%nat)).
  split; [|split; [|split; [|split; [|split; [|split]]]]].
  - do 4 (split; [simpl; auto|]). apply stable_run_runs_on; intros; now auto using omm_values.
  - simpl. lia.
  - split; simpl; auto.
  - intros k Hk _. exists (S k). split; [lia|]. split.
    + destruct k as [|[|[|[|k]]]]; simpl; auto 7; lia.
    + now replace (S k - k)%nat with 1%nat by lia.
  - now vm_compute.
  - apply stable_choices_keep_orders.
  - set (gone := removed _ _ _ _ _ _). exists (fst (last gone (0%nat, Infinite))), (snd (last gone (0%nat, Infinite))).
    vm_compute. auto.
Qed.

Theorem proof_steps_example_holds : proof_steps_example.
Proof.
  set (R := map (omm_value 3) [0; 1; 3; 3]%nat).
  exists (sort (stable_choices R) (rows R)). split; [apply stable_orders_legal|].
  split; [split; simpl; auto|]. split; [|now vm_compute].
  intros x [<-|[<-|[<-|[<-|[]]]]]; now vm_compute.
Qed.

(** With n = 2 and these numbers of ones, a computation shows whether the stable choices lose the middle value. *)
Lemma loses_middle_value crowding how N ks : let R := map (omm_value 2) ks in
  forallb (fun k => k <=? 2)%nat ks = true -> length R = (2 * N)%nat -> In 1%nat ks ->
  forallb (fun w => negb (weakly_dominates 2 w (omm_value 2 1)))
    (next_population crowding how 2 R N (stable_choices R)) = true ->
  loses_a_value crowding how 2 N.
Proof.
  intros R small Hlength middle lost. exists R, (stable_choices R), (omm_value 2 1).
  split; [now apply omm_values|]. split; [trivial|]. split; [apply stable_choices_admissible|].
  split; [now apply in_map|]. rewrite forallb_forall in lost. intros w Hw. now apply negb_true_iff, lost.
Qed.

Theorem classic_loses_a_value_holds : classic_loses_a_value.
Proof. intros how. apply (loses_middle_value _ _ _ [0; 0; 1; 1; 2; 2]%nat); destruct how; vm_compute; auto. Qed.

Theorem small_population_loses_a_value_holds : small_population_loses_a_value.
Proof. intros how. apply (loses_middle_value _ _ _ [0; 1; 2; 2]%nat); destruct how; vm_compute; auto. Qed.

(** Rows 1 and 2 are copies, and each comes first in one of the lists. *)
Theorem uncorrelated_ties_break_lemma_1_holds : uncorrelated_ties_break_lemma_1.
Proof.
  set (R := map (omm_value 2) [0; 1; 1; 2]%nat).
  exists R, (fun i => match i with O => rows R | _ => rev (rows R) end), 1%nat, 2%nat. split.
  - intros [|[|i]] Hi; [| |lia]; (split; [auto using Permutation_rev|now repeat constructor]).
  - vm_compute. repeat split; now auto.
Qed.
