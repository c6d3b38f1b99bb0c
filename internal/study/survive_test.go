package study

import (
	"bytes"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"golang.org/x/sync/errgroup"
)

// abandoned returns a copy of the folder of an open study with 30 runs, which is what a killed writer leaves.
func abandoned(t *testing.T) string {
	dir, moved := t.TempDir(), t.TempDir()
	s := filled(t, dir, 30)
	defer s.Close()
	check(t, os.CopyFS(moved, os.DirFS(dir)))
	return moved
}

func execute(t *testing.T, dir, statement string) {
	t.Helper()
	db, err := connect(filepath.Join(dir, FileName), "rw")
	check(t, err)
	defer db.Close()
	_, err = db.Exec(statement)
	check(t, err)
}

func TestKilledStudyOpensElsewhere(t *testing.T) {
	for _, network := range []bool{false, true} {
		pretendNetwork(t, false)
		dir := abandoned(t)
		pretendNetwork(t, network)
		wantRuns(t, Read, dir, 30)
		s, err := Open(dir)
		check(t, err)
		check(t, s.Append(sampleRun(30)))
		if _, wal := contents(t, dir)[FileName+"-wal"]; wal == network {
			t.Errorf("network %t: write-ahead log in use: %t", network, wal)
		}
		check(t, s.Close())
		wantRuns(t, Read, dir, 31)
	}
}

func TestNewStudyIgnoresTheLogOfADeletedOne(t *testing.T) {
	dir := abandoned(t)
	check(t, os.Remove(filepath.Join(dir, FileName)))
	check(t, filled(t, dir, 2).Close())
	wantRuns(t, Open, dir, 2)
}

func TestUnusableStudiesAreNamedAndLeftAlone(t *testing.T) {
	edit := func(change func([]byte) []byte) func(*testing.T, string) {
		return func(t *testing.T, dir string) {
			path := filepath.Join(dir, FileName)
			data, err := os.ReadFile(path)
			check(t, err)
			check(t, os.WriteFile(path, change(data), 0o666))
		}
	}
	swap := func(from, to string) func(*testing.T, string) {
		return edit(func(b []byte) []byte { return bytes.ReplaceAll(b, []byte(from), []byte(to)) })
	}
	query := func(statement string) func(*testing.T, string) {
		return func(t *testing.T, dir string) { execute(t, dir, statement) }
	}
	for name, test := range map[string]struct {
		spoil func(*testing.T, string)
		words string
	}{
		"empty":         {edit(func([]byte) []byte { return nil }), "damaged"},
		"text":          {edit(func([]byte) []byte { return []byte("<html>not found</html>") }), "damaged"},
		"cut off":       {edit(func(b []byte) []byte { return b[:len(b)/2] }), "damaged"},
		"zeroed page":   {edit(func(b []byte) []byte { clear(b[len(b)-4096:]); return b }), "damaged"},
		"changed run":   {swap("i3.cnf", "i4.cnf"), "damaged"},
		"changed value": {swap(`"p","17"`, `"p","71"`), "damaged"},
		"changed table": {swap("the table", "the fable"), "damaged"},
		"lost run":      {query("DELETE FROM runs WHERE id = 9"), "damaged"},
		"lost table":    {query("DROP TABLE configs"), "damaged"},
		"foreign":       {query("PRAGMA application_id = 0"), "another program's database"},
		"newer":         {query("PRAGMA user_version = 99"), "newer racetune"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			s := filled(t, dir, 300)
			check(t, s.SaveTable([]byte("the table")))
			check(t, s.Close())
			test.spoil(t, dir)
			before := contents(t, dir)
			_, err := Open(dir)
			wantError(t, err, true, test.words)
			if !maps.Equal(before, contents(t, dir)) {
				t.Error("the folder changed")
			}
		})
	}
}

func TestFullDiskLosesNothing(t *testing.T) {
	dir := t.TempDir()
	s := filled(t, dir, 0)
	_, err := s.db.Exec("PRAGMA max_page_count = 10")
	check(t, err)
	stored := -1
	for err == nil && stored < 10_000 {
		stored++
		err = s.Append(sampleRun(stored))
	}
	wantError(t, err, false, "the disk is full")
	check(t, s.Close())
	wantRuns(t, Open, dir, stored)
}

func TestOlderSchemaIsMigrated(t *testing.T) {
	dir := t.TempDir()
	check(t, filled(t, dir, 5).Close())
	released := migrations
	defer func() { migrations = released }()
	before := contents(t, dir)

	migrations = append(slices.Clone(released), statements("ALTER TABLE runs ADD COLUMN host TEXT"), statements("not SQL"))
	if _, err := Open(dir); err == nil {
		t.Fatal("a failing migration went unnoticed")
	}
	migrations = migrations[:len(migrations)-1]
	wantRuns(t, Read, dir, 5)
	if !maps.Equal(before, contents(t, dir)) {
		t.Fatal("a failed migration or a reader changed the study")
	}
	wantRuns(t, Open, dir, 5)
	execute(t, dir, "SELECT host FROM runs")
}

func TestReadOnlyFolder(t *testing.T) {
	closed := t.TempDir()
	check(t, filled(t, closed, 30).Close())
	bare := abandoned(t)
	check(t, os.Remove(filepath.Join(bare, FileName+"-shm")))
	for name, dir := range map[string]string{"closed": closed, "killed": abandoned(t), "killed, without its index": bare} {
		check(t, os.Chmod(filepath.Dir(dir), 0o755))
		t.Run(name, func(t *testing.T) {
			protect(t, dir)
			wantRuns(t, Read, dir, 30)
			_, err := Open(dir)
			wantError(t, err, false, "the folder is read-only")
		})
		wantRuns(t, Open, dir, 30)
	}
}

// protect makes a folder read-only until the test ends. Root must become another user to notice.
func protect(t *testing.T, dir string) {
	chmod := func(folder, files os.FileMode) {
		for name := range contents(t, dir) {
			check(t, os.Chmod(filepath.Join(dir, name), files))
		}
		check(t, os.Chmod(dir, folder))
	}
	chmod(0o555, 0o444)
	t.Cleanup(func() { chmod(0o755, 0o644) })
	if os.Geteuid() == 0 {
		t.Setenv("TMPDIR", "/tmp")
		check(t, syscall.Seteuid(65534))
		t.Cleanup(func() { check(t, syscall.Seteuid(0)) })
		if _, err := os.Stat(dir); err != nil {
			t.Skip("only root can reach the temporary folder")
		}
	}
}

func TestReadersSeeWritersComeAndGo(t *testing.T) {
	dir := t.TempDir()
	check(t, filled(t, dir, 0).Close())
	var writer errgroup.Group
	var done atomic.Bool
	writer.Go(func() error {
		defer done.Store(true)
		for i := range 40 {
			s, err := Open(dir)
			if err != nil {
				return err
			}
			if err := errors.Join(s.Append(sampleRun(i)), s.Close()); err != nil {
				return err
			}
		}
		return nil
	})
	for seen := 0; !done.Load(); {
		s, err := Read(dir)
		check(t, err)
		now := len(allRuns(t, s))
		check(t, s.Close())
		if now < seen {
			t.Fatalf("%d runs, after %d", now, seen)
		}
		seen = now
	}
	check(t, writer.Wait())
	wantRuns(t, Read, dir, 40)
}

func TestWriterNamesAReaderThatBlocksIt(t *testing.T) {
	dir := t.TempDir()
	check(t, filled(t, dir, 3).Close())
	db, err := connect(filepath.Join(dir, FileName), "ro")
	check(t, err)
	defer db.Close()
	rows, err := db.Query("SELECT * FROM runs")
	check(t, err)
	defer rows.Close()
	rows.Next()
	check(t, rows.Err())
	if _, err := Open(dir); err == nil || !strings.Contains(err.Error(), "another program is using study.db") {
		t.Errorf("got %v", err)
	}
}
