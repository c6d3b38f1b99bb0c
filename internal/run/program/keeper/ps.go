package keeper

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

var psArguments = []string{"-A", "-S", "-o", "pid=", "-o", "ppid=", "-o", "pgid=", "-o", "rss=", "-o", "state=", "-o", "time="}

// parsePS picks a process group, and all that descend from it, from the output of ps with psArguments.
func parsePS(listing string, group int) []process {
	var found []process
	children := map[int][]process{}
	for line := range strings.Lines(listing) {
		var p process
		var parent, pgid int
		var state, clock string
		if _, err := fmt.Sscan(line, &p.pid, &parent, &pgid, &p.memory, &state, &clock); err != nil {
			continue
		}
		p.memory <<= 10
		p.busy = strings.ContainsAny(state[:1], "RUD")
		for part := range strings.SplitSeq(clock, ":") {
			n, _ := strconv.ParseFloat(part, 64)
			p.cpu = 60*p.cpu + time.Duration(n*float64(time.Second))
		}
		if pgid == group {
			found = append(found, p)
		} else {
			children[parent] = append(children[parent], p)
		}
	}
	for i := 0; i < len(found); i++ {
		found = append(found, children[found[i].pid]...)
	}
	return found
}

func numbers(words []string) []int {
	var found []int
	for _, word := range words {
		if n, err := strconv.Atoi(word); err == nil {
			found = append(found, n)
		}
	}
	return found
}
