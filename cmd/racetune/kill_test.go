package main_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// TestFiftyKills draws each moment from the whole length of an undisturbed job, so that kills fall
// into loading, tuning, replay, testing and saving. When a study gets through, the next one begins.
func TestFiftyKills(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.start("generate ksat --variables 150 --ratio 7 --count 8 --out instances").exits(0)
	const tune = "tune instances --families ccls,walksat --cutoff 1500flips --budget 120 --test-seeds 3 --out "
	began := time.Now()
	s.start(tune + "reference").exits(0)
	length := time.Since(began)

	rng := rand.New(rand.NewPCG(1, 2))
	kills, midway, studies := 0, 0, 0
	total := len(s.storedRuns("reference"))
	for ; kills < 50; studies++ {
		out := fmt.Sprint("study", studies)
		var stored []string
		for {
			command := tune + out
			if len(stored) > 0 && rng.IntN(2) == 0 {
				command = "resume " + out
			}
			p := s.start(command, "--workers", strconv.Itoa(1+rng.IntN(4)))
			moment := time.After(time.Duration(rng.Float64() * float64(length)))
			if kills == 50 {
				moment = time.After(patience)
			}
			began := time.Now()
			select {
			case <-p.ended:
			case <-moment:
			}
			killed := p.kill()
			now := s.storedRuns(out)
			if len(now) < len(stored) || !slices.Equal(now[:len(stored)], stored) {
				t.Fatalf("kill %d lost or changed some of %d stored runs", kills, len(stored))
			}
			if !killed {
				if p.exits(0); len(stored) == 0 {
					length = time.Since(began) // the machine has got faster
				}
				break
			}
			if kills++; len(now) > 0 && len(now) < total {
				midway++
			}
			stored = now
		}
		s.sameStudy(out, "reference")
	}
	t.Logf("%d kills in %d studies, %d of them with some but not all runs stored", kills, studies, midway)
	if midway == 0 {
		t.Error("no kill fell among the runs")
	}
}

func TestKillRepeatsAtMostOneWindow(t *testing.T) {
	t.Parallel()
	s := newToySite(t)
	s.hold()
	tune := s.start(tuneToy + " --out study --workers 8")
	s.awaitHeld(1)

	descriptors, _ := filepath.Glob(fmt.Sprintf("/proc/%d/fd/*", tune.cmd.Process.Pid)) // Linux only
	for _, descriptor := range descriptors {
		if opened, _ := os.Readlink(descriptor); strings.HasPrefix(opened, "socket:") {
			t.Error("a study on one machine has opened a socket")
		}
	}
	s.start("resume study").exits(2, "another racetune")
	s.start("runs study").exits(0, "tuning")
	s.start("report study").exits(0)

	tune.kill()
	s.release()
	s.start("resume study").exits(0)
	s.sameStudy("study", "local")
	const rechecked = 4
	if repeated := s.lines("calls") - len(s.storedRuns("study")) - rechecked; repeated < 1 || repeated > 4 {
		t.Errorf("%d runs were repeated, and the window is 4", repeated)
	}
}

func TestFileReplacedMidwayIsNotMixedIn(t *testing.T) {
	t.Parallel()
	s := newToySite(t)
	for _, name := range []string{"solver.sh", "instance"} {
		out := "changed-" + name
		s.write("calls", "")
		s.write("held", "")
		s.hold()
		tune := s.start(tuneToy + " --workers 1 --out " + out)
		s.awaitHeld(1)
		replacement := "#!/bin/sh\necho cost 1\n"
		if name == "instance" {
			argument := strings.Fields(strings.Split(s.read("calls"), "\n")[19])[0]
			name, replacement = "instances/"+filepath.Base(argument), "7\n"
		}
		check(t, os.Rename(s.path(name), s.path("original")))
		s.write(name, replacement)
		s.release()
		tune.exits(2, name, "the content is not")
		check(t, os.Rename(s.path("original"), s.path(name)))
		s.start("resume " + out).exits(0)
		s.sameStudy(out, "local")
	}
}

func TestFullDiskStopsAStudyThatResumes(t *testing.T) {
	t.Parallel()
	s := newToySite(t)
	// A limit on the size of files needs no privileges, and writes fail as they do on a full disk.
	s.launch("sh", "-c", "ulimit -f 400; exec racetune "+tuneToy+" --out study").exits(4, "the disk is full", "racetune resume")
	if stored := len(s.storedRuns("study")); stored == 0 || stored >= len(s.storedRuns("local")) {
		t.Fatalf("it stopped with %d runs stored, which is not midway", stored)
	}
	s.start("resume study").exits(0)
	s.sameStudy("study", "local")
}
