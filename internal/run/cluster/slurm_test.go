package cluster

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// mockSlurm puts scripts in place of Slurm's commands, and returns a function that reads how they were called.
func mockSlurm(t *testing.T, sbatch, squeue string) (calls func() string) {
	dir := t.TempDir()
	for name, body := range map[string]string{"sbatch": sbatch, "squeue": squeue, "scancel": ""} {
		script := "#!/bin/sh\ncd \"${0%/*}\"\necho " + name + " \"$@\" >> calls\n" + body + "\n"
		check(t, os.WriteFile(filepath.Join(dir, name), []byte(script), 0o755))
	}
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	return func() string {
		text, _ := os.ReadFile(filepath.Join(dir, "calls"))
		return string(text)
	}
}

func TestJobsOnAnotherClusterAreFollowedAdoptedAndCancelled(t *testing.T) {
	calls := mockSlurm(t, `for script; do :; done; echo "7_1|PENDING|Priority|$script" > far; echo Welcome; echo '7;far'`,
		`[ "$1" != --clusters=far ] || cat far`)
	options := Options{Reach: Reach{Slurm: "-Mfar --array=1"}, Dir: t.TempDir()}
	start(t, options).stop(false)
	if got := calls(); !strings.Contains(got, "--no-requeue") || !strings.Contains(got, "scancel --quiet --clusters=far 7\n") {
		t.Errorf("the calls were\n%s", got)
	}
	start(t, options).said.await(t, "1 of this study's jobs are still there") // the mock has cancelled nothing
	if got := calls(); strings.Count(got, "sbatch") != 1 {
		t.Errorf("the calls were\n%s", got)
	}
}

func TestJobsThatSqueueHidesAreNotMultipliedOrLeft(t *testing.T) {
	calls := mockSlurm(t, "echo 7", "")
	c := start(t, Options{Reach: Reach{Slurm: "--array=1-5"}, AckWait: 300 * time.Millisecond})
	wantError(t, c.requestAll(t, 1)(), "squeue does not show job 7")
	c.stop(false)
	if got := calls(); strings.Count(got, "sbatch") != 1 || !strings.Contains(got, "scancel --quiet 7\n") {
		t.Errorf("the calls were\n%s", got)
	}
}

func TestJobsAreCancelledThoughSqueueFails(t *testing.T) {
	calls := mockSlurm(t, `for script; do :; done; echo "7_1|RUNNING|None|$script" > queue; echo 7`,
		`[ ! -e down ] || exit 1; [ ! -e queue ] || { cat queue; : > down; }`)
	start(t, Options{Reach: Reach{Slurm: "--array=1"}}).stop(false)
	if got := calls(); !strings.Contains(got, "scancel --quiet 7\n") {
		t.Errorf("the calls were\n%s", got)
	}
}

func TestAWorkerHasASlotForEachCPUOfEachTask(t *testing.T) {
	for variables, want := range map[string]string{
		"SLURM_CPUS_ON_NODE=16 SLURM_NTASKS=16":                      "16",
		"SLURM_CPUS_ON_NODE=16 SLURM_NTASKS=4 SLURM_CPUS_PER_TASK=3": "12",
		"SLURM_CPUS_ON_NODE=2 SLURM_CPUS_PER_TASK=1":                 "1",
	} {
		job := exec.Command("sh", "-c", strings.NewReplacer("%s=%s", "a=b", "%s", "echo").Replace(jobScript))
		job.Env = append(strings.Fields(variables), "PATH="+os.Getenv("PATH"))
		if got, err := job.Output(); err != nil || string(got) != "--workers "+want+"\n" {
			t.Errorf("%s: %q, %v", variables, got, err)
		}
	}
}
