package study

import (
	"database/sql"
	"fmt"
	"strings"
)

// applicationID marks an SQLite file as a study. It spells "RACE".
const applicationID = 0x52414345

// migrations[v] takes a study from schema version v to v+1. Never edit a released step; add one.
var migrations = []func(*sql.Tx) error{statements(firstSchema), toVersion2}

func statements(text string) func(*sql.Tx) error {
	return func(tx *sql.Tx) error {
		_, err := tx.Exec(text)
		return err
	}
}

// Seeds and exact costs are decimal text, since SQLite's integers are signed.
// SQLite checks its pages' structure but not their content, hence the checksums.
const firstSchema = `
CREATE TABLE documents (
	name     TEXT PRIMARY KEY,
	body     BLOB NOT NULL,
	checksum INTEGER NOT NULL
);
CREATE TABLE configs (
	id       INTEGER PRIMARY KEY,
	digest   BLOB NOT NULL UNIQUE,
	settings TEXT NOT NULL
);
CREATE TABLE runs (
	id              INTEGER PRIMARY KEY,
	phase           TEXT NOT NULL,
	stage           INTEGER NOT NULL,
	trial           INTEGER NOT NULL,
	target          TEXT NOT NULL,
	config          INTEGER NOT NULL REFERENCES configs,
	instance        TEXT NOT NULL,
	instance_digest TEXT NOT NULL,
	seed            TEXT NOT NULL,
	cutoff          TEXT NOT NULL,
	cap             REAL,
	status          TEXT NOT NULL,
	value           REAL,
	exact           TEXT NOT NULL,
	effort          REAL,
	seconds         REAL,
	note            TEXT NOT NULL,
	checksum        INTEGER NOT NULL
);`

// inspect returns the schema version of a sound study that this release can read.
func inspect(db *sql.DB) (version int, err error) {
	var id int
	if err := db.QueryRow("SELECT * FROM pragma_application_id, pragma_user_version").Scan(&id, &version); err != nil {
		return 0, err
	}
	if id != applicationID || version < 1 {
		return 0, damage("it is empty, or another program's database")
	}
	if version > len(migrations) {
		return 0, newer(version)
	}
	var finding string
	if err := db.QueryRow("PRAGMA integrity_check(1)").Scan(&finding); err != nil {
		return 0, err
	}
	if finding != "ok" {
		return 0, damage(finding[strings.LastIndexByte(finding, '\n')+1:])
	}
	return version, nil
}

// migrate applies all missing steps, or none.
func migrate(db *sql.DB) error {
	return transact(db, func(tx *sql.Tx) error {
		var version int
		if err := tx.QueryRow("PRAGMA user_version").Scan(&version); err != nil || version >= len(migrations) {
			return err
		}
		for _, step := range migrations[version:] {
			if err := step(tx); err != nil {
				return err
			}
		}
		_, err := tx.Exec(fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d", applicationID, len(migrations)))
		return err
	})
}

func transact(db *sql.DB, work func(*sql.Tx) error) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	if err := work(tx); err != nil {
		_ = tx.Rollback() // SQLite has often rolled back by itself, and then complains
		return err
	}
	return tx.Commit()
}
