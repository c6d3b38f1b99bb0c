package study

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"

	"racetune/internal/scenario"
)

func toVersion2(tx *sql.Tx) error {
	for _, column := range []string{"progress", "claim", "measures", "envelope", "work"} {
		if _, err := tx.Exec("ALTER TABLE runs ADD COLUMN " + column + " TEXT NOT NULL DEFAULT ''"); err != nil {
			return err
		}
	}
	if err := dropSecrets(tx); err != nil {
		return err
	}
	return storeSettingsAsValues(tx)
}

// storeSettingsAsValues rewrites the setup. Version 1 kept the settings as flags and a stage's
// budget as a number of runs. Its digests of plans cannot be computed again, so they are dropped.
func storeSettingsAsValues(tx *sql.Tx) error {
	body, err := getDocument(tx, "setup")
	if err != nil || body == nil {
		return err
	}
	var old struct {
		Paths, Flags []string
		Stages       []map[string]json.RawMessage
	}
	var setup map[string]json.RawMessage
	err = errors.Join(json.Unmarshal(body, &old), json.Unmarshal(body, &setup))
	settings := scenario.Options{Paths: old.Paths}
	if err = errors.Join(err, settings.Flags().Parse(old.Flags)); err != nil {
		return damage(fmt.Sprintf("its setup: %v", err))
	}
	for _, stage := range old.Stages {
		budget := scenario.Budget{Wall: settings.Budget.Wall}
		_ = json.Unmarshal(stage["budget"], &budget.Runs) // absent for a budget of time
		if stage["budget"], err = json.Marshal(budget); err != nil {
			return err
		}
		stage["search"] = json.RawMessage("1")
		delete(stage, "plan")
	}
	delete(setup, "paths")
	delete(setup, "flags")
	if setup["settings"], err = json.Marshal(settings); err != nil {
		return err
	}
	if setup["stages"], err = json.Marshal(old.Stages); err != nil {
		return err
	}
	if body, err = json.Marshal(setup); err != nil {
		return err
	}
	return putDocument(tx, "setup", body)
}
