"""Compiles the commonest statements once, and on SQLite runs them straight on the driver.

On SQLite, SQLAlchemy's own work around such a statement takes several times as long as the statement.
So the SQL and the conversions are compiled once, and the driver is then called directly.
"""

import sqlite3
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias, cast

from sqlalchemy import Connection, Delete, Dialect, Insert, Select, TextClause, Update
from sqlalchemy.exc import DBAPIError

Statement: TypeAlias = "Select[*tuple[Any, ...]] | Insert | Update | Delete | TextClause"
_Conversions = list[tuple[int, Callable[[Any], Any]]]


class _Compiled(NamedTuple):
    sql: str
    names: Sequence[str]
    constants: Mapping[str, Any]
    bind_conversions: _Conversions
    result_conversions: _Conversions


class Prepared:
    def __init__(self, statement: Statement) -> None:
        self._statement = statement
        self._compiled: dict[tuple[str, ...], _Compiled] = {}

    def run(self, connection: Connection, *rows: Mapping[str, Any]) -> Sequence[Sequence[Any]]:
        """Once for each row of values, which must all have the same names. Returns what it selects."""
        if connection.dialect.name != "sqlite":
            result = connection.execute(self._statement, rows or None)
            return result.all() if result.returns_rows else []
        given = tuple(rows[0]) if rows else ()
        compiled = self._compiled.get(given) or self._compile(connection.dialect, given)
        sql, names, constants, bind_conversions, result_conversions = compiled
        values = [
            _converted([*map({**constants, **row}.__getitem__, names)], bind_conversions)
            for row in rows or [{}]
        ]
        driver = cast(sqlite3.Connection, connection.connection.driver_connection)
        try:
            cursor = driver.executemany(sql, values) if len(values) > 1 else driver.execute(sql, values[0])
            found = cursor.fetchall()
        except sqlite3.Error as error:
            raise DBAPIError.instance(sql, None, error, sqlite3.Error, hide_parameters=True) from error
        return [_converted(list(row), result_conversions) for row in found] if result_conversions else found

    def _compile(self, dialect: Dialect, given: tuple[str, ...]) -> _Compiled:
        compiled = self._statement.compile(dialect=dialect, column_keys=list(given))
        names = compiled.positiontup or []
        binds = [compiled.binds[name] for name in names]
        bind_conversions = [bind.type.dialect_impl(dialect).bind_processor(dialect) for bind in binds]
        columns = self._statement.selected_columns if isinstance(self._statement, Select) else ()
        result_conversions = [
            column.type.dialect_impl(dialect).result_processor(dialect, None) for column in columns
        ]
        self._compiled[given] = _Compiled(
            compiled.string,
            names,
            {name: bind.value for name, bind in zip(names, binds, strict=True) if not bind.required},
            [(index, convert) for index, convert in enumerate(bind_conversions) if convert],
            [(index, convert) for index, convert in enumerate(result_conversions) if convert],
        )
        return self._compiled[given]


def _converted(values: list[Any], conversions: _Conversions) -> list[Any]:
    for index, convert in conversions:
        values[index] = convert(values[index])
    return values
