package main_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"racetune/internal/dev/testenv"
)

const remoteOnly = tuneToy + " --out study --workers 0 "

// survive kills a worker, and later the coordinator, in the middle of their runs.
func survive(s *site, flags string) {
	s.hold()
	tune := s.start(remoteOnly + flags)
	tune.says("workers join at")
	doomed := s.start("worker study/join.json --workers 1")
	s.awaitHeld(1)
	survivor := s.start("worker study/join.json --workers 4")
	survivor.says("joined")
	victim := strings.Split(s.read("calls"), "\n")[19]
	doomed.kill()
	await(s.t, "the dead worker's run to be delivered again", func() bool { return strings.Count(s.read("calls"), victim+"\n") == 2 })

	tune.kill()
	s.release()
	s.start("resume study --workers 0").exits(0, "Going on with "+strings.Fields(flags)[0])
	survivor.exits(0, "the study is finished")
	s.sameStudy("study", "local")
}

func TestEmbeddedServer(t *testing.T) {
	t.Parallel()
	survive(newToySite(t), "--listen 127.0.0.1:0")
}

func TestExistingServer(t *testing.T) {
	t.Parallel()
	program := testenv.Program(t, "nats-server")
	s := newToySite(t)
	s.launch(program, "--addr", "127.0.0.1", "--port", "-1", "--jetstream", "--store_dir", s.path("nats"),
		"--user", "lab", "--pass", "hunter2", "--ports_file_dir", s.dir)
	var ports struct{ Nats []string }
	await(t, "nats-server", func() bool {
		files, _ := filepath.Glob(s.path("*.ports"))
		return len(files) == 1 && json.Unmarshal([]byte(s.read(filepath.Base(files[0]))), &ports) == nil
	})
	survive(s, "--nats "+strings.Replace(ports.Nats[0], "://", "://lab:hunter2@", 1))
	if strings.Contains(s.read("study/study.db")+s.read("study/report.html"), "hunter2") {
		t.Error("the password is in a file that others may read")
	}
}

func TestWorkersWithOtherFilesAreTurnedAway(t *testing.T) {
	t.Parallel()
	s := newToySite(t)
	tune := s.start(remoteOnly + "--listen 127.0.0.1:0")
	tune.says("workers join at")

	solver := s.read("solver.sh")
	s.write("solver.sh", solver+"# another build\n")
	s.start("worker study").exits(2, "refused this worker", "binary")
	tune.says("refused worker")
	s.write("solver.sh", solver)

	check(t, os.Rename(s.path("instances"), s.path("originals")))
	files, err := os.ReadDir(s.path("originals"))
	check(t, err)
	for _, file := range files {
		s.write("instances/"+file.Name(), "7\n")
	}
	s.start("worker study --workers 1").exits(2, "the content is not")
	tune.says("gave up and left")
	check(t, os.RemoveAll(s.path("instances")))
	check(t, os.Rename(s.path("originals"), s.path("instances")))

	tune.signal(syscall.SIGINT)
	tune.exits(130)
	s.start("worker study --patience 1s").exits(4, "no coordinator has answered")
	s.start("resume study --local").exits(0)
	s.sameStudy("study", "local")
}
