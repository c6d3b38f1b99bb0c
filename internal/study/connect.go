package study

import (
	"database/sql"
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"

	sqlite3 "modernc.org/sqlite/lib"
)

// companions are the suffixes of the files that SQLite keeps beside a database in use.
var companions = []string{"-wal", "-shm", "-journal"}

// onNetwork is a variable so that tests need no network file system.
var onNetwork = isNetworkFileSystem

// connect opens one connection to the existing database at path. The mode is "ro" or "rw".
func connect(path, mode string, pragmas ...string) (*sql.DB, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	query := url.Values{"mode": {mode}, "_txlock": {"immediate"}, "_pragma": append(pragmas, "busy_timeout(60000)")}
	address := url.URL{Scheme: "file", Path: path, RawQuery: query.Encode()}
	db, err := sql.Open("sqlite", address.String())
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(1)
	return db, nil
}

// createFile builds the database under another name, so that a study.db always has its schema.
func createFile(dir string) error {
	path := filepath.Join(dir, FileName)
	draft := path + ".new"
	defer os.Remove(draft)
	// SQLite would apply the log of a deleted study to the new one.
	for _, suffix := range companions {
		if err := os.Remove(path + suffix); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return explainWrite(dir, err)
		}
	}
	if err := os.WriteFile(draft, nil, 0o666); err != nil {
		return explainWrite(dir, err)
	}
	db, err := connect(draft, "rw", "journal_mode(MEMORY)")
	if err != nil {
		return explainWrite(dir, err)
	}
	if err := errors.Join(migrate(db), db.Close()); err != nil {
		return explainWrite(dir, err)
	}
	return explainWrite(dir, os.Rename(draft, path))
}

// connectWriter chooses the journal and migrates. The write-ahead log needs memory shared by all
// who have the file open, which a network file system cannot give.
func connectWriter(dir string) (*sql.DB, error) {
	path := filepath.Join(dir, FileName)
	if err := checkWritable(path); err != nil {
		return nil, err
	}
	if err := awaitReaders(path); err != nil {
		return nil, err
	}
	pragmas := []string{"journal_mode(WAL)", "synchronous(NORMAL)"}
	if onNetwork(dir) {
		if err := leaveWAL(path); err != nil {
			return nil, err
		}
		pragmas = []string{"journal_mode(TRUNCATE)", "synchronous(FULL)"}
	}
	db, err := connect(path, "rw", pragmas...)
	if err != nil {
		return nil, err
	}
	var version int
	if err = db.QueryRow("PRAGMA user_version").Scan(&version); err == nil && version < len(migrations) {
		if err = migrate(db); err == nil {
			_, err = db.Exec("VACUUM") // or what the migration removed would stay in free pages
		}
	}
	if err != nil {
		db.Close()
		return nil, err
	}
	return db, nil
}

// awaitReaders fails soon if another program keeps the file locked, as a half-read cursor in a
// notebook does. The usual wait is a minute inside SQLite, which nothing can interrupt.
func awaitReaders(path string) error {
	if _, err := os.Stat(path + "-wal"); err == nil {
		return nil // with that log, readers block nobody
	}
	db, err := connect(path, "rw")
	if err != nil {
		return err
	}
	defer db.Close()
	if _, err := db.Exec("PRAGMA busy_timeout = 2000; BEGIN EXCLUSIVE; ROLLBACK"); resultCode(err) == sqlite3.SQLITE_BUSY {
		return err
	}
	return nil // any other fault shows again
}

// leaveWAL folds in the log of a study that came from a local disk.
// In exclusive mode SQLite does that without shared memory.
func leaveWAL(path string) error {
	db, err := connect(path, "rw")
	if err != nil {
		return err
	}
	_, err = db.Exec("PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = DELETE")
	if err := errors.Join(err, db.Close()); err != nil {
		return err
	}
	_ = os.Remove(path + "-shm") // only an index of the log, if it is there at all
	return nil
}
