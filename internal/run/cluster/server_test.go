package cluster

import (
	"context"
	"fmt"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"racetune/internal/objective"
	"racetune/internal/run"
)

func permitting(publish ...string) *server.Options {
	return &server.Options{JetStream: true, Users: []*server.User{{Username: "u", Password: "p", Permissions: &server.Permissions{
		Publish:   &server.SubjectPermission{Allow: publish},
		Subscribe: &server.SubjectPermission{Allow: []string{"racetune.>", "_INBOX.>"}},
	}}}}
}

func TestServersPermissionsAndLimits(t *testing.T) {
	t.Parallel()
	verbose := func(_ context.Context, r run.Request) (objective.Result, error) {
		return objective.Result{Exact: r.Seed, Note: strings.Repeat("x", 5000)}, nil
	}
	for name, c := range map[string]struct {
		options *server.Options
		want    string
	}{
		"the stated permissions": {permitting("racetune.>", "$JS.>", "_INBOX.>"), ""},
		"no tasks":               {permitting("$JS.>", "_INBOX.>"), "needs permission"},
		"no acknowledgements":    {permitting("racetune.>", "$JS.API.STREAM.>", "$JS.API.CONSUMER.CREATE.>", "_INBOX.>"), "needs permission"},
		"small batches":          {&server.Options{JetStream: true, JetStreamLimits: server.JSLimitOpts{MaxRequestBatch: 2}}, ""},
		"small messages":         {&server.Options{JetStream: true, MaxPayload: 4096}, "max_payload of 4096"},
		"few subscriptions":      {&server.Options{JetStream: true, MaxSubs: 4}, "max_subscriptions"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := start(t, Options{Reach: Reach{NATS: "u:p@" + openServer(t, c.options)}, Local: runnerFunc(verbose), LocalWorkers: 8})
			if err := r.requestAll(t, 20)(); c.want == "" {
				check(t, err)
			} else {
				wantError(t, err, c.want)
			}
		})
	}
}

// openCluster starts three servers on loopback.
func openCluster(t *testing.T) (servers []*server.Server, urls string) {
	var ports []int
	var routes, addresses []string
	for range 3 {
		free, err := net.Listen("tcp", loopback)
		check(t, err)
		ports, routes = append(ports, free.Addr().(*net.TCPAddr).Port), append(routes, "nats://"+free.Addr().String())
		check(t, free.Close())
	}
	for i, port := range ports {
		s := runServer(t, &server.Options{
			ServerName: fmt.Sprint("n", i), JetStream: true,
			Cluster: server.ClusterOpts{Name: "c", Host: "127.0.0.1", Port: port}, Routes: server.RoutesFromStr(strings.Join(routes, ",")),
		})
		servers, addresses = append(servers, s), append(addresses, s.Addr().String())
	}
	await(t, "a leader with its peers", func() bool {
		return slices.ContainsFunc(servers, func(s *server.Server) bool { return len(s.JetStreamClusterPeers()) == len(servers) })
	})
	return servers, strings.Join(addresses, ",")
}

func TestQueueOutlivesOneServerOfACluster(t *testing.T) {
	t.Parallel()
	servers, urls := openCluster(t)
	c := start(t, Options{Reach: Reach{NATS: urls}, AckWait: DefaultAckWait})
	ordered := c.requestAll(t, 5)
	await(t, "the tasks", func() bool { return len(c.pending.pushed()) == 5 })
	for _, s := range servers {
		if s.JetStreamIsStreamLeader(server.DEFAULT_GLOBAL_ACCOUNT, c.queue.name) {
			s.Shutdown()
			break
		}
	}
	hire(t.Context(), t, c.options.Dir, 1, echo)
	check(t, ordered())
}

func TestCoordinatorStopsWithoutItsServerOrQueue(t *testing.T) {
	t.Parallel()
	for want, harm := range map[string]func(*server.Server){
		"has been away": (*server.Server).Shutdown,
		"keeps failing": func(s *server.Server) { _ = s.DisableJetStream() },
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			s := runServer(t, &server.Options{JetStream: true})
			c := start(t, Options{Reach: Reach{NATS: s.Addr().String()}, AckWait: 100 * time.Millisecond})
			harm(s)
			wantError(t, c.requestAll(t, 1)(), want)
		})
	}
}
