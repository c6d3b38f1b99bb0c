package keeper

import (
	"os"
	"os/exec"
	"slices"
	"testing"
)

func TestScanningFindsAChild(t *testing.T) {
	child := exec.Command("sleep", "600")
	if err := child.Start(); err != nil {
		t.Fatal(err)
	}
	found := scannedChildren()(os.Getpid())
	_ = child.Process.Kill()
	_ = child.Wait()
	if !slices.Contains(found, child.Process.Pid) {
		t.Errorf("%d is not among %v", child.Process.Pid, found)
	}
}
