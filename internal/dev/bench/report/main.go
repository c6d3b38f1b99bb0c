// Command report measures the time and size of the report on a large study:
// a synthetic one, or the one whose folder is given.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"racetune/internal/dev/synthetic"
	"racetune/internal/report"
)

func main() {
	var s synthetic.Study
	flag.IntVar(&s.Runs, "runs", 100_000, "tuning runs")
	flag.IntVar(&s.Instances, "instances", 1000, "instances")
	flag.IntVar(&s.Classes, "classes", 8, "rows of the table")
	flag.IntVar(&s.IdleParameters, "parameters", 10, "further parameters in each of two families")
	flag.Parse()
	if err := measure(s, flag.Arg(0)); err != nil {
		log.Fatal(err)
	}
}

func measure(s synthetic.Study, dir string) error {
	scratch, err := os.MkdirTemp("", "report")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	if dir == "" {
		dir = filepath.Join(scratch, "study")
		if err := s.Write(dir); err != nil {
			return err
		}
	}
	path, start, cpu := filepath.Join(scratch, report.FileName), time.Now(), cpuTime()
	r, err := report.Read(dir)
	if err == nil {
		err = r.Save(path)
	}
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	fmt.Printf("%.2f MB in %.1f s of CPU time (%.1f s of wall time)\n", float64(info.Size())/1e6, (cpuTime() - cpu).Seconds(), time.Since(start).Seconds())
	return nil
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for a bad argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
