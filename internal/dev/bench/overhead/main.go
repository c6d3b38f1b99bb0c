// Overhead measures the CPU time that racetune spends on one run of an outside program, beside
// that of os/exec, which watches nothing. The program's own time is taken out of both.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"syscall"
	"time"

	"racetune/internal/run"
	"racetune/internal/run/program"
	"racetune/tuner"
)

func main() {
	runs := flag.Int("runs", 2000, "runs of /bin/echo for each figure")
	flag.Parse()
	spec := &program.Spec{Words: []string{"/bin/echo", "1"}, Protocol: program.Regex, Pattern: `\d`}
	measure("os/exec", *runs, func() float64 {
		cmd := exec.Command(spec.Words[0], spec.Words[1:]...)
		if _, err := cmd.Output(); err != nil {
			log.Fatal(err)
		}
		return (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
	})
	measure("racetune", *runs, func() float64 {
		result, err := program.Run(context.Background(), spec, program.Call{Request: run.Request{Cutoff: run.Cutoff{Amount: 10, Unit: run.Seconds}}})
		if err != nil || result.Status != tuner.OK {
			log.Fatal(result, err)
		}
		return result.Seconds
	})
}

func measure(name string, runs int, run func() (seconds float64)) {
	before, target := spent(), 0.0
	for range runs {
		target += run()
	}
	own := (spent() - before).Seconds()
	fmt.Printf("%-9s %.2f ms a run, beside the program's %.2f ms\n", name, 1e3*own/float64(runs), 1e3*target/float64(runs))
}

// spent is the CPU time of this process and of its live children, which are the keepers. It needs Linux.
func spent() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		log.Fatal(err)
	}
	total := time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	entries, err := os.ReadDir("/proc")
	if err != nil {
		log.Fatal(err)
	}
	for _, entry := range entries {
		stat, _ := os.ReadFile("/proc/" + entry.Name() + "/stat")
		var parent, user, system int
		var text string
		var number int
		_, err := fmt.Sscan(string(stat), &number, &text, &text, &parent,
			&text, &text, &text, &text, &text, &text, &text, &text, &text, &user, &system)
		if err == nil && parent == os.Getpid() {
			total += time.Duration(user+system) * 10 * time.Millisecond
		}
	}
	return total
}
