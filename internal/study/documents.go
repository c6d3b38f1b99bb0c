package study

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"

	"racetune/space"
	"racetune/tuner"
)

// Event is a tuner.Event as stored: its configuration is plain settings of the joint space.
type Event struct {
	Stage    int             `json:"stage"`
	Kind     tuner.EventKind `json:"kind"`
	Run      int             `json:"run"`
	Class    int             `json:"class"`
	Config   []space.Setting `json:"config,omitempty"`
	Evidence string          `json:"evidence,omitempty"`
}

// SaveEvents replaces the stored history of the race.
func (s *Study) SaveEvents(events []Event) error { return s.putJSON("events", events) }

// Events returns the history of the race as last saved.
func (s *Study) Events() ([]Event, error) {
	var events []Event
	_, err := s.getJSON("events", &events)
	return events, err
}

// SaveTable replaces the stored table.
func (s *Study) SaveTable(yaml []byte) error { return s.put("table", yaml) }

// Table returns the table as last saved, or nil if there is none yet.
func (s *Study) Table() ([]byte, error) { return s.get("table") }

func (s *Study) putJSON(name string, value any) error {
	body, err := json.Marshal(value)
	if err != nil {
		return fmt.Errorf("storing the study's %s: %w", name, err)
	}
	return s.put(name, body)
}

func (s *Study) getJSON(name string, into any) (found bool, err error) {
	body, err := s.get(name)
	if err != nil || body == nil {
		return false, err
	}
	if err := json.Unmarshal(body, into); err != nil {
		return false, explainRead(s.dir, damage(fmt.Sprintf("its %s: %v", name, err)))
	}
	return true, nil
}

func (s *Study) put(name string, body []byte) error {
	return explainWrite(s.dir, putDocument(s.db, name, body))
}

// database is a connection or a transaction.
type database interface {
	Exec(query string, args ...any) (sql.Result, error)
	QueryRow(query string, args ...any) *sql.Row
}

func putDocument(db database, name string, body []byte) error {
	_, err := db.Exec("INSERT OR REPLACE INTO documents VALUES (?, coalesce(?, x''), ?)", name, body, documentChecksum(name, body))
	return err
}

// get returns nil if there is no such document.
func (s *Study) get(name string) ([]byte, error) {
	body, err := getDocument(s.db, name)
	return body, explainRead(s.dir, err)
}

func getDocument(db database, name string) ([]byte, error) {
	var body []byte
	var checksum string // text, so that any damaged value can be scanned
	err := db.QueryRow("SELECT body, checksum FROM documents WHERE name = ?", name).Scan(&body, &checksum)
	switch {
	case errors.Is(err, sql.ErrNoRows):
		return nil, nil
	case err == nil && checksum != fmt.Sprint(documentChecksum(name, body)):
		return nil, damage(fmt.Sprintf("its %s: wrong checksum", name))
	}
	return body, err
}

func (s *Study) verifyDocuments() error {
	for offset := 0; ; offset++ {
		var name string
		err := s.db.QueryRow("SELECT name FROM documents ORDER BY name LIMIT 1 OFFSET ?", offset).Scan(&name)
		if errors.Is(err, sql.ErrNoRows) {
			return nil
		}
		if err != nil {
			return explainRead(s.dir, err)
		}
		if _, err := s.get(name); err != nil {
			return err
		}
	}
}

func documentChecksum(name string, body []byte) int64 {
	return int64(crc32.Update(crc32.ChecksumIEEE([]byte(name)), crc32.IEEETable, body))
}
