package study

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	sqlite3 "modernc.org/sqlite/lib"
)

// Read opens the study in dir for reading. It changes nothing, so it works while the study runs
// and in a read-only folder.
func Read(dir string) (*Study, error) {
	dir, err := locate(dir)
	if err != nil {
		return nil, err
	}
	s, err := readInPlace(dir)
	if needsCopy(err) {
		s, err = readCopy(dir)
	}
	return s, explainRead(dir, err)
}

// errNeedsWriting means that the study can be read only after a change to its files.
var errNeedsWriting = errors.New("the study cannot be read in place")

// needsCopy recognises a killed writer's log that a reader may not recover, besides errNeedsWriting.
func needsCopy(err error) bool {
	code := resultCode(err)
	return errors.Is(err, errNeedsWriting) || code == sqlite3.SQLITE_READONLY ||
		code == sqlite3.SQLITE_CANTOPEN || code == sqlite3.SQLITE_IOERR || code == sqlite3.SQLITE_FULL
}

func readInPlace(dir string) (*Study, error) {
	path := filepath.Join(dir, FileName)
	if _, err := os.Stat(path + "-wal"); err == nil && onNetwork(dir) {
		return nil, errNeedsWriting
	}
	db, err := connect(path, "ro")
	if err != nil {
		return nil, err
	}
	version, err := inspect(db)
	if err == nil && version < len(migrations) {
		err = errNeedsWriting
	}
	if err != nil {
		db.Close()
		return nil, err
	}
	return &Study{dir: dir, db: db}, nil
}

// readCopy recovers and migrates a private copy of the study.
func readCopy(dir string) (_ *Study, err error) {
	s := &Study{dir: dir}
	if s.snapshot, err = os.MkdirTemp("", "racetune-study-"); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			os.RemoveAll(s.snapshot)
		}
	}()
	for _, name := range []string{FileName, FileName + "-wal", FileName + "-journal"} {
		err := copyFile(filepath.Join(dir, name), filepath.Join(s.snapshot, name))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("making a temporary copy (set TMPDIR to a folder with room): %w", err)
		}
	}
	if s.db, err = connect(filepath.Join(s.snapshot, FileName), "rw"); err != nil {
		return nil, err
	}
	if _, err = inspect(s.db); err == nil {
		err = migrate(s.db)
	}
	if err != nil {
		s.db.Close()
		return nil, err
	}
	return s, nil
}

func copyFile(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	destination, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = io.Copy(destination, source)
	return errors.Join(err, destination.Close())
}
