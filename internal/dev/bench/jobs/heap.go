package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
)

// heap tunes the hard classes as one folder of nameless files.
func (b *bench) heap() error {
	if err := b.generate(); err != nil {
		return err
	}
	heap := filepath.Join(b.scratch, "heap")
	files, _ := filepath.Glob(filepath.Join(b.scratch, "train", "*", "*"))
	errs := []error{os.MkdirAll(heap, 0o755)}
	for _, file := range files {
		content, err := os.ReadFile(file)
		errs = append(errs, err, os.WriteFile(filepath.Join(heap, fmt.Sprintf("%.6x.wcnf", sha256.Sum256(content))), content, 0o644))
	}
	if err := errors.Join(errs...); err != nil {
		return err
	}
	var studies []string
	for seed := b.first; seed <= b.last; seed++ {
		name := fmt.Sprint("heap-", seed)
		result, err := b.tune(b.racetune, name, heap, "--holdout", "0", "--cutoff", hardCutoff, "--budget", "1200", "--seed", strconv.Itoa(seed))
		if err != nil {
			return err
		}
		fmt.Printf("seed %d\n    %v\n", seed, result)
		studies = append(studies, filepath.Join(b.scratch, name))
	}
	return b.printShares(func(hardClass) ([]string, error) { return studies, nil })
}
