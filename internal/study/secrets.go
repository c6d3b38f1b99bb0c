package study

import (
	"database/sql"
	"encoding/json"
	"regexp"

	"racetune/internal/run/program"
)

var jsonNote = regexp.MustCompile(`"Note":("(?:[^"\\]|\\.)*")`)

// dropSecrets takes the values of env out of a study of version 1, which kept them in its setup
// and wherever a program had echoed them.
func dropSecrets(tx *sql.Tx) error {
	body, err := getDocument(tx, "setup")
	if err != nil || body == nil {
		return err
	}
	var setup map[string]json.RawMessage
	var programs map[string]*program.Spec
	if json.Unmarshal(body, &setup) != nil || json.Unmarshal(setup["programs"], &programs) != nil {
		return nil // it has no programs, or reading it will name the damage
	}
	var env []string
	for _, spec := range programs {
		env = append(env, spec.Env...)
	}
	if env == nil {
		return nil
	}
	if setup["programs"], err = json.Marshal(program.WithoutSecrets(programs)); err != nil {
		return err
	}
	setup["instances"] = jsonNote.ReplaceAllFunc(setup["instances"], func(field []byte) []byte {
		var note string
		_ = json.Unmarshal(jsonNote.FindSubmatch(field)[1], &note) // the whole has been parsed
		hidden, _ := json.Marshal(program.Hide(note, env))
		return append([]byte(`"Note":`), hidden...)
	})
	if body, err = json.Marshal(setup); err != nil {
		return err
	}
	if err := putDocument(tx, "setup", body); err != nil {
		return err
	}
	return hideInNotes(tx, env)
}

func hideInNotes(tx *sql.Tx, env []string) error {
	rows, err := tx.Query(`SELECT runs.id, phase, stage, trial, target, settings, instance, instance_digest,
		seed, cutoff, cap, status, value, exact, effort, seconds, note, checksum
		FROM runs JOIN configs ON configs.id = config WHERE note != ''`)
	if err != nil {
		return err
	}
	defer rows.Close()
	changed := map[int]record{}
	for rows.Next() {
		var r record
		var id int
		var checksum int64
		err := rows.Scan(&id, &r.phase, &r.stage, &r.trial, &r.target, &r.settings, &r.instance, &r.instanceDigest,
			&r.seed, &r.cutoff, &r.cap, &r.status, &r.value, &r.exact, &r.effort, &r.seconds, &r.note, &checksum)
		if err != nil {
			return err
		}
		if hidden := program.Hide(r.note, env); hidden != r.note && checksum == r.checksum() { // damage must stay visible
			r.note = hidden
			changed[id] = r
		}
	}
	if err := rows.Err(); err != nil {
		return err
	}
	for id, r := range changed {
		if _, err := tx.Exec("UPDATE runs SET note = ?, checksum = ? WHERE id = ?", r.note, r.checksum(), id); err != nil {
			return err
		}
	}
	return nil
}
