"""JSON and .npy."""

import io
import json
from collections import Counter
from typing import Any

from tcdcheck.pointfiles.table import MAX_POINTS, SPARE_COLUMNS, Cell, Row, Table, limit_objectives, limit_points
from tcdcheck.reference.inputs import InputError


def read_npy(data: bytes, any_width: bool) -> Table:
    import numpy as np

    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # a damaged header gives errors of many kinds
        raise InputError(f"it is not a readable .npy array: {error}") from None
    if array.dtype.names and array.ndim == 1:
        limit_points(len(array))
        rows = [[_plain(value) for value in row] for row in array.tolist()]
        return Table([Row(r, row) for r, row in enumerate(rows)], list(array.dtype.names), "row")
    if array.dtype.kind not in "iuf" or array.ndim not in (2, 3):
        raise InputError(f"the array must be rows by objectives of real numbers, not {array.shape} of {array.dtype}")
    if array.size == 0:
        return Table([])
    limit_points(array.size // array.shape[-1])
    limit_objectives(0 if any_width else array.shape[-1], SPARE_COLUMNS)
    return _from_sets(array.tolist() if array.ndim == 3 else [array.tolist()])


def _plain(value: Any) -> Cell:
    return (
        value if isinstance(value, int | float) else value.decode("latin-1") if isinstance(value, bytes) else str(value)
    )


def read_json(text: str) -> Table:
    """Rows as lists or as objects, a list of sets, an object of columns, any of them under a key, or JSON Lines."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_unique)
    try:
        try:
            document = decoder.decode(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            document = _lines(decoder, text)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    notes = []
    if isinstance(document, dict):
        lists = {key: value for key, value in document.items() if isinstance(value, list)}
        nested = [key for key, value in lists.items() if value and isinstance(value[0], list | dict)]
        if "points" in lists or len(nested) == 1:
            key = "points" if "points" in lists else nested[0]
            document, notes = lists[key], [f"read the points under {key!r:.40}"]
        elif not nested and len(lists) == len(document) and len({len(v) for v in lists.values()}) == 1:
            document = [dict(zip(lists, row)) for row in zip(*lists.values())]
        else:
            raise InputError('a JSON object must have its rows under "points", or be equally long columns')
    if not isinstance(document, list):
        raise InputError("the JSON must be a list of rows, or an object that holds one")
    holds_sets = all(isinstance(s, list) and s and all(isinstance(r, list | dict) for r in s) for s in document)
    table = _from_sets(document if holds_sets else [document])
    table.notes += notes
    return table


def _lines(decoder: json.JSONDecoder, text: str) -> list[Any]:
    values, at = [], 0
    for line in text.split("\n"):
        try:
            values += [decoder.decode(line)] if line.strip() else []
        except json.JSONDecodeError as error:
            raise json.JSONDecodeError(error.msg, text, at + error.pos) from None
        at += len(line) + 1
    return values


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(result := dict(pairs)) < len(pairs):
        raise InputError(f"a JSON object has the key {Counter(k for k, _ in pairs).most_common(1)[0][0]!r:.40} twice")
    return result


def _from_sets(sets: list[Any]) -> Table:
    table = Table([], unit="row")
    limit_points(sum(map(len, sets)))
    keyed = [row for rows in sets for row in rows if isinstance(row, dict)]
    if keyed:
        table.header = list(dict.fromkeys(key for row in keyed for key in row))
        if len(table.header) * len(keyed) > 100 * MAX_POINTS:
            raise InputError(
                f"its {len(keyed):,} objects have {len(table.header):,} different keys; rows need the same"
            )
    for number, rows in enumerate(sets):
        for row in rows:
            place = len(table.rows)
            if not isinstance(row, dict if keyed else list):
                raise InputError(f"row {place} must be {'an object' if keyed else 'a list of objectives'}")
            cells = [row.get(key, "") for key in table.header or ()] if isinstance(row, dict) else row
            if any(isinstance(cell, list | dict) for cell in cells):
                raise InputError(f"row {place} has a list or an object where a number should be")
            cells = [
                json.dumps(c) if c is None or isinstance(c, bool) else c.strip() if isinstance(c, str) else c
                for c in cells
            ]
            table.rows.append(Row(place, cells, number))
    return table
