(** The model as an OCaml module. Only booleans, pairs and lists become OCaml's own; numbers stay those of Coq. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From TCD Require Import Statements.Runtime Answers.Certificate Answers.BitLaws.

Extraction "model.ml"
  Qred fronts tcd classic measured earlier critical removed survivors children random_start is_legal at_most
  oneminmax cocz lotz ojzj dltb mutation_laws crossover_laws.
