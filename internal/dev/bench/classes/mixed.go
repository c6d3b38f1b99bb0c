package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"racetune/internal/evaluate/verdict"
	"racetune/internal/table"
)

// mixed learns classes from one heap of files with meaningless names, and compares
// the table with those for the sorted folders and for no classes, on one test set.
func (b *bench) mixed() error {
	folders := []string{"wmax2sat", "wmax3sat", "frb", "uf250", "sum-colouring"}
	for _, folder := range folders {
		if err := b.deal(folder); err != nil {
			return err
		}
	}
	tableOf := func(classes string) string { return filepath.Join(b.scratch, classes, table.FileName) }
	for _, job := range [][2]string{{"learn", "heap"}, {"folders", "sorted"}, {"none", "heap"}} {
		classes := job[0]
		var result tuned
		if err := b.ask(&result, "tune", filepath.Join(b.scratch, job[1]), "--classes", classes,
			"--holdout", "0", "--seed", b.seed, "--out", filepath.Dir(tableOf(classes))); err != nil {
			return err
		}
		fmt.Printf("--classes %s\n    %v\n", classes, result)
	}
	contests := [][2]string{{"folders", ""}, {"none", ""}}
	for _, folder := range folders {
		contests = append(contests, [2]string{"none", folder})
	}
	for _, contest := range contests {
		baseline, test := contest[0], filepath.Join("test", contest[1])
		var v verdict.Verdict
		if err := b.ask(&v, "compare", tableOf("learn"), tableOf(baseline), filepath.Join(b.scratch, test), "--seed", b.seed, "--test-seeds", "5"); err != nil {
			return err
		}
		fmt.Printf("learn against %s on %s: %v; won %d, tied %d, lost %d\n", baseline, test, v, v.Wins, v.Ties, v.Losses)
	}
	return nil
}

// deal copies three of every ten files to the test set, and the rest to both the heap and a sorted folder.
func (b *bench) deal(folder string) error {
	entries, err := os.ReadDir(filepath.Join(b.instances, folder))
	if err != nil {
		return err
	}
	for i, entry := range entries {
		content, err := os.ReadFile(filepath.Join(b.instances, folder, entry.Name()))
		if err != nil {
			return err
		}
		places := []string{"heap", filepath.Join("sorted", folder)}
		if i%10%3 == 2 {
			places = []string{filepath.Join("test", folder)}
		}
		for _, place := range places {
			dir := filepath.Join(b.scratch, place)
			if err := os.MkdirAll(dir, 0o755); err != nil {
				return err
			}
			name := fmt.Sprintf("%.6x.gz", sha256.Sum256(content))
			if err := os.WriteFile(filepath.Join(dir, name), content, 0o644); err != nil {
				return err
			}
		}
	}
	return nil
}
