package cluster

import (
	"cmp"
	"errors"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"
)

// job is one task of an array, as squeue shows it.
type job struct {
	jobID
	state, reason string
}

// jobID names a job or an array. The cluster is "" for the one that Slurm's commands talk to by default.
type jobID struct{ cluster, id string }

func (j jobID) array() jobID {
	array, _, _ := strings.Cut(j.id, "_")
	return jobID{j.cluster, array}
}

func (j job) ended() bool {
	return slices.Contains([]string{
		"COMPLETING", "COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "PREEMPTED",
		"NODE_FAIL", "BOOT_FAIL", "DEADLINE", "OUT_OF_MEMORY", "REVOKED",
	}, j.state)
}

// outcome gives the reason too, since a job at its time limit is at first only COMPLETING.
func (j job) outcome() string {
	if j.reason == "None" {
		return j.state
	}
	return j.state + ", " + j.reason
}

// list returns the study's jobs, oldest first, with those that ended a short while ago.
func (s *slurm) list() (jobs []job, err error) {
	clusters := s.clusters
	if len(clusters) == 0 {
		clusters = []string{""}
	}
	for _, cluster := range clusters {
		where := "--federation" // whose other members may take over a job
		if cluster != "" {
			where = "--clusters=" + cluster
		}
		output, failure := slurmCommand("", "squeue", where, "--noheader", "--all", "--array", "--states=all", "--sort=V",
			"--user="+strconv.Itoa(os.Getuid()), "--format=%i|%T|%r|%o")
		err = cmp.Or(err, failure)
		for line := range strings.Lines(output) {
			if fields := strings.SplitN(line, "|", 4); len(fields) == 4 && strings.Contains(fields[3], s.name+".sh") {
				jobs = append(jobs, job{jobID{cluster, fields[0]}, fields[1], fields[2]})
			}
		}
	}
	return jobs, err
}

// cancel ends all of the study's jobs, even if squeue fails or does not show them.
func (s *slurm) cancel() {
	if !s.begun {
		return
	}
	arrays := map[string][]string{}
	add := func(j jobID) {
		if array := j.array().id; !slices.Contains(arrays[j.cluster], array) {
			arrays[j.cluster] = append(arrays[j.cluster], array)
		}
	}
	jobs, err := s.list()
	for _, j := range jobs {
		if !j.ended() || j.state == "COMPLETING" { // an administrator may be requeueing it
			add(j.jobID)
		}
	}
	for id := range s.live {
		if err != nil {
			add(id)
		}
	}
	for id := range s.unseen {
		add(id)
	}
	if len(arrays) > 0 {
		err = nil
	}
	for cluster, ids := range arrays {
		err = errors.Join(err, scancel(cluster, ids))
	}
	if err != nil {
		s.notes.say("warning: cannot cancel the Slurm jobs (%v); they will leave by themselves, or use scancel", err)
	}
}

// scancel tries again, since a busy controller lets requests time out.
func scancel(cluster string, ids []string) (err error) {
	const tries = 3
	args := []string{"--quiet"}
	if cluster != "" {
		args = append(args, "--clusters="+cluster)
	}
	for try := range tries {
		time.Sleep(time.Duration(try) * time.Second)
		if _, err = slurmCommand("", "scancel", append(args, ids...)...); err == nil {
			break
		}
	}
	return err
}
