package study

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"golang.org/x/sys/unix"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"racetune/internal/base/input"
)

// damage says what is wrong with a study's content.
type damage string

func (d damage) Error() string { return string(d) }

// newer is a schema version that this release does not know.
type newer int

func (n newer) Error() string { return fmt.Sprintf("schema version %d", int(n)) }

// resultCode returns SQLite's primary result code, or 0 for any other error.
func resultCode(err error) int {
	if e, ok := errors.AsType[*sqlite.Error](err); ok {
		return e.Code() & 0xff
	}
	return 0
}

// explainRead turns a failure to read into a message for the user.
func explainRead(dir string, err error) error {
	if err == nil {
		return nil
	}
	path := filepath.Join(dir, FileName)
	if version, ok := errors.AsType[newer](err); ok {
		return input.Errorf(path, 0, "this study is from a newer racetune (%v; this one reads up to %d) "+
			"and was left untouched; upgrade racetune to open it", version, len(migrations))
	}
	_, damaged := errors.AsType[damage](err)
	// Our queries are fixed, so a plain SQL error means that the schema is not ours.
	if code := resultCode(err); damaged || code == sqlite3.SQLITE_CORRUPT || code == sqlite3.SQLITE_NOTADB || code == sqlite3.SQLITE_ERROR {
		return input.Errorf(path, 0, "this study is damaged (%v) and was left untouched; "+
			"restore it from a copy, or tune again with another --out", err)
	}
	return fmt.Errorf("%s: cannot read the study: %w", path, err)
}

// explainWrite turns a failure to write into a message for the user.
func explainWrite(dir string, err error) error {
	var cause, remedy string
	switch code := resultCode(err); {
	case err == nil:
		return nil
	case code == sqlite3.SQLITE_FULL || errors.Is(err, unix.ENOSPC) || errors.Is(err, unix.EDQUOT):
		cause, remedy = "the disk is full", "free some space or move the folder"
	case code == sqlite3.SQLITE_IOERR || errors.Is(err, unix.EFBIG):
		cause, remedy = "the disk is full, over quota or failing", "free some space or move the folder"
	case code == sqlite3.SQLITE_READONLY || code == sqlite3.SQLITE_CANTOPEN ||
		errors.Is(err, fs.ErrPermission) || errors.Is(err, unix.EROFS):
		cause, remedy = "the folder is read-only", "make it and its files writable, or use another place"
	case code == sqlite3.SQLITE_BUSY:
		cause, remedy = "another program is using "+FileName, "let it finish or close it"
	case errors.Is(err, unix.ENOTDIR):
		return input.Errorf(dir, 0, "a file is in the way of this folder; choose another --out")
	default:
		cause, remedy = "that failed", "mend the cause"
	}
	next := "run the command again"
	if Exists(dir) {
		next = "go on with `racetune resume`: every stored run is safe"
	}
	return fmt.Errorf("%s: cannot write the study: %s (%w); %s, then %s", dir, cause, err, remedy, next)
}

// checkWritable is needed because SQLite silently opens a protected file for reading only.
func checkWritable(path string) error {
	return unix.Access(path, unix.W_OK)
}
