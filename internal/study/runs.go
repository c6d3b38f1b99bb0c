package study

import (
	"crypto/sha256"
	"database/sql"
	"fmt"
	"iter"

	"racetune/space"
)

// batch is the runs that arrived while the batch before it was being written.
type batch struct {
	records []record
	written bool
	err     error
}

// Append stores a run. Concurrent calls share one commit, which is what a slow file system charges for.
func (s *Study) Append(run Run) error {
	r, err := encode(run)
	if err != nil {
		return fmt.Errorf("storing a run: %w", err)
	}
	s.queue.Lock()
	if s.waiting == nil {
		s.waiting = &batch{}
	}
	mine := s.waiting
	mine.records = append(mine.records, r)
	s.queue.Unlock()

	s.writing.Lock()
	defer s.writing.Unlock()
	if !mine.written {
		s.queue.Lock()
		s.waiting = nil
		s.queue.Unlock()
		mine.written = true
		mine.err = explainWrite(s.dir, s.insert(mine.records))
	}
	return mine.err
}

// inserts are prepared once, since that takes longer than a run of them.
type inserts struct{ config, run *sql.Stmt }

func prepareInserts(db *sql.DB) (*inserts, error) {
	config, err := db.Prepare("INSERT OR IGNORE INTO configs (digest, settings) VALUES (?, ?)")
	if err != nil {
		return nil, err
	}
	run, err := db.Prepare(`INSERT INTO runs (phase, stage, trial, target, config, instance, instance_digest,
		seed, cutoff, cap, status, value, exact, effort, seconds, note, progress, claim, measures, envelope, work, checksum)
		VALUES (?, ?, ?, ?, (SELECT id FROM configs WHERE digest = ?), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`)
	if err != nil {
		return nil, err
	}
	return &inserts{config, run}, nil // closing the database closes them
}

func (s *Study) insert(records []record) (err error) {
	if s.inserts == nil {
		if s.inserts, err = prepareInserts(s.db); err != nil {
			return err
		}
	}
	return transact(s.db, func(tx *sql.Tx) error {
		addConfig, addRun := tx.Stmt(s.inserts.config), tx.Stmt(s.inserts.run)
		for _, r := range records {
			digest := sha256.Sum256([]byte(r.settings))
			if _, err := addConfig.Exec(digest[:], r.settings); err != nil {
				return err
			}
			_, err := addRun.Exec(r.phase, r.stage, r.trial, r.target, digest[:], r.instance, r.instanceDigest,
				r.seed, r.cutoff, r.cap, r.status, r.value, r.exact, r.effort, r.seconds, r.note, r.progress, r.claim, r.measures, r.envelope, r.work, r.checksum())
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// pageSize bounds how long a reader holds the database, however slowly its caller consumes runs.
const pageSize = 2000

// Runs yields the runs stored at the time of the call, oldest first, and stops after an error.
// Runs of one configuration may share their Config, which must not be changed.
func (s *Study) Runs() iter.Seq2[Run, error] {
	return func(yield func(Run, error) bool) {
		var last int
		if err := s.db.QueryRow("SELECT coalesce(max(id), 0) FROM runs").Scan(&last); err != nil {
			yield(Run{}, explainRead(s.dir, err))
			return
		}
		for first := 1; first <= last; first += pageSize {
			runs, err := s.page(first, min(last, first+pageSize-1))
			if err != nil {
				yield(Run{}, explainRead(s.dir, err))
				return
			}
			for _, run := range runs {
				if !yield(run, nil) {
					return
				}
			}
		}
	}
}

// page reads the runs with ids from first to last. Ids have no gaps, as no run is ever deleted.
func (s *Study) page(first, last int) ([]Run, error) {
	rows, err := s.db.Query(`SELECT phase, stage, trial, target, settings, instance, instance_digest,
		seed, cutoff, cap, status, value, exact, effort, seconds, note, progress, claim, measures, envelope, work, checksum
		FROM runs JOIN configs ON configs.id = config WHERE runs.id BETWEEN ? AND ? ORDER BY runs.id`, first, last)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	runs := make([]Run, 0, last-first+1)
	configs := map[string][]space.Setting{}
	for rows.Next() {
		run, err := scanRun(rows, configs)
		if err != nil {
			return nil, damage(fmt.Sprintf("run %d: %v", first+len(runs), err))
		}
		runs = append(runs, run)
	}
	if err := rows.Err(); err != nil {
		return nil, err
	}
	if len(runs) != last-first+1 {
		return nil, damage(fmt.Sprintf("some of runs %d to %d are missing", first, last))
	}
	return runs, nil
}

func scanRun(rows *sql.Rows, configs map[string][]space.Setting) (Run, error) {
	var r record
	var checksum int64
	err := rows.Scan(&r.phase, &r.stage, &r.trial, &r.target, &r.settings, &r.instance, &r.instanceDigest,
		&r.seed, &r.cutoff, &r.cap, &r.status, &r.value, &r.exact, &r.effort, &r.seconds, &r.note, &r.progress, &r.claim, &r.measures, &r.envelope, &r.work, &checksum)
	if err != nil {
		return Run{}, err
	}
	if checksum != r.checksum() {
		return Run{}, damage("wrong checksum")
	}
	run, err := r.decode()
	if err != nil {
		return Run{}, err
	}
	if run.Config = configs[r.settings]; run.Config == nil {
		run.Config, err = decodeSettings(r.settings)
		configs[r.settings] = run.Config
	}
	return run, err
}
