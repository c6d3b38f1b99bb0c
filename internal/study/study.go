// Package study stores all that a tuning job has done in one SQLite file, DIR/study.db.
//
// Runs are only ever added, and a run that Append has accepted survives the death of the process.
// A study has one writer at a time and any number of readers.
package study

import (
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/gofrs/flock"

	"golang.org/x/sys/unix"

	"racetune/internal/base/input"
)

// FileName is the name of the database in a study's folder.
const FileName = "study.db"

// Study is an open study. It is safe for concurrent use.
type Study struct {
	dir      string
	db       *sql.DB
	lock     *flock.Flock // nil for a reader
	snapshot string       // the temporary folder of a reader's private copy, if it needed one

	queue   sync.Mutex // guards waiting
	waiting *batch
	writing sync.Mutex // held while a batch is written
	inserts *inserts
}

// Exists reports whether dir holds a study, sound or not.
func Exists(dir string) bool {
	_, err := os.Lstat(filepath.Join(dir, FileName))
	return err == nil
}

// Create makes an empty study in dir, and dir itself if need be, and opens it for writing.
func Create(dir string) (*Study, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, explainWrite(dir, err)
	}
	return openWriter(dir, func() error {
		if Exists(dir) {
			return input.Errorf(dir, 0, "already holds a study; go on with `racetune resume`, or choose another --out")
		}
		return createFile(dir)
	})
}

// Open opens the study in dir for writing and brings its schema up to date.
// A damaged study, or one from a newer racetune, is refused before anything is written to it.
func Open(dir string) (*Study, error) {
	dir, err := locate(dir)
	if err != nil {
		return nil, err
	}
	return openWriter(dir, func() error { return verify(dir) })
}

// openWriter takes the lock, calls prepare, and then connects.
func openWriter(dir string, prepare func() error) (*Study, error) {
	held, err := acquire(dir)
	if err != nil {
		return nil, err
	}
	if err := prepare(); err != nil {
		release(held)
		return nil, err
	}
	db, err := connectWriter(dir)
	if err != nil {
		release(held)
		return nil, explainWrite(dir, err)
	}
	return &Study{dir: dir, db: db, lock: held}, nil
}

// verify reads the whole study without changing it.
func verify(dir string) error {
	s, err := Read(dir)
	if err != nil {
		return err
	}
	defer s.Close()
	for _, err := range s.Runs() {
		if err != nil {
			return err
		}
	}
	return s.verifyDocuments()
}

// locate returns the study's folder, given that folder or the database in it.
func locate(path string) (string, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "", input.Errorf(path, 0, "no such folder; name the folder that `racetune tune` wrote (its --out)")
	case err != nil:
		return "", input.Errorf(path, 0, "cannot open the study: %v", errors.Unwrap(err))
	case !info.IsDir() && filepath.Base(path) == FileName:
		return filepath.Dir(path), nil
	case !info.IsDir():
		return "", input.Errorf(path, 0, "is a file; name the folder that holds %s", FileName)
	}
	// Not os.Open: closing any descriptor of the file would drop SQLite's locks on it in this process.
	err = unix.Access(filepath.Join(path, FileName), unix.R_OK)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "", input.Errorf(path, 0, "holds no %s; name the folder that `racetune tune` wrote (its --out)", FileName)
	case err != nil:
		return "", input.Errorf(path, 0, "cannot open %s: %v", FileName, err)
	}
	return path, nil
}

// Dir returns the study's folder.
func (s *Study) Dir() string { return s.dir }

// Close releases the study. A writer leaves it as one file, unless a reader still has it open.
func (s *Study) Close() error {
	if s.lock != nil {
		defer release(s.lock)
		// This fails beside a reader or on a full disk. The log then stays, and the next writer takes it up.
		_, _ = s.db.Exec("PRAGMA busy_timeout = 1000; PRAGMA wal_checkpoint(TRUNCATE); PRAGMA journal_mode = DELETE")
	}
	if s.snapshot != "" {
		defer os.RemoveAll(s.snapshot)
	}
	if err := s.db.Close(); err != nil {
		return fmt.Errorf("closing the study in %s: %w", s.dir, err)
	}
	return nil
}
