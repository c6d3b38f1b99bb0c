package cluster

import (
	"bytes"
	"context"
	"crypto/tls"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/space"
)

func TestClientWithoutCredentialsGetsNothing(t *testing.T) {
	t.Parallel()
	c := start(t, Options{})
	ordered := c.requestAll(t, 1)

	trusting := nats.Secure(&tls.Config{InsecureSkipVerify: true})
	for name, options := range map[string][]nats.Option{
		"nothing":        nil,
		"no token":       {trusting},
		"wrong token":    {trusting, nats.Token(newSecret().token())},
		"wrong password": {trusting, nats.UserInfo("worker", "password")},
	} {
		if conn, err := nats.Connect(c.join.URL, append(options, nats.Timeout(time.Minute))...); !rejected(err) {
			conn.Close()
			t.Errorf("%s: %v", name, err)
		}
	}

	plain, err := net.Dial("tcp", c.server.address().String())
	check(t, err)
	defer plain.Close()
	_, err = io.WriteString(plain, `CONNECT {"auth_token":"`+c.join.Secret.token()+`"}`+"\r\nSUB > 1\r\nPING\r\n")
	check(t, err)
	if answer, _ := io.ReadAll(plain); bytes.Contains(answer, []byte("PONG")) || !bytes.Contains(answer, []byte(`"tls_required":true`)) {
		t.Errorf("without TLS the server said %q", answer)
	}

	stranger, dir := *c.join, t.TempDir()
	stranger.Secret = newSecret()
	check(t, stranger.write(dir))
	wantError(t, hire(t.Context(), t, dir, 1, func(context.Context, run.Request) (objective.Result, error) {
		t.Error("a worker with another study's secret got a run")
		return objective.Result{}, nil
	})(), "credentials are not those of the server")

	hire(t.Context(), t, c.options.Dir, 1, echo)
	check(t, ordered())
}

// openServer starts a NATS server that stands for one shared with other people.
func openServer(t *testing.T, options *server.Options) string {
	return runServer(t, options).Addr().String()
}

func runServer(t *testing.T, options *server.Options) *server.Server {
	options.Host, options.Port, options.StoreDir, options.NoLog, options.NoSigs = "127.0.0.1", server.RANDOM_PORT, t.TempDir(), true, true
	s, err := server.NewServer(options)
	check(t, err)
	s.Start()
	t.Cleanup(s.Shutdown)
	await(t, "the server", func() bool { return s.ReadyForConnections(time.Second) })
	return s
}

func TestOtherUserOfAnExistingServerLearnsAndChangesNothing(t *testing.T) {
	t.Parallel()
	address := "nats://all:hunter2@" + openServer(t, &server.Options{JetStream: true, Username: "all", Password: "hunter2"})
	other, err := nats.Connect(address)
	check(t, err)
	defer other.Close()
	c := start(t, Options{Reach: Reach{NATS: address}})
	overheard, err := other.SubscribeSync(c.queue.subject(">"))
	check(t, err)
	check(t, other.Flush())
	ordered := c.requestAll(t, 1)
	await(t, "the task", func() bool { return len(c.pending.pushed()) == 1 })

	check(t, other.Publish(c.queue.subject(topicTasks), []byte(`{"Session":"`+c.queue.session+`","ID":1,"Seed":666}`)))
	check(t, other.Publish(c.queue.subject(topicReports), []byte(`{"Session":"`+c.queue.session+`","ID":1,"Exact":666}`)))
	check(t, other.Flush())
	hire(t.Context(), t, c.options.Dir, 2, func(ctx context.Context, r run.Request) (objective.Result, error) {
		if r.Seed != 1 {
			t.Errorf("the worker ran %v", r)
		}
		return echo(ctx, r)
	})
	check(t, ordered())

	for seen := 0; seen < 3; { // the task, the hello and the report
		message, err := overheard.NextMsg(time.Minute)
		check(t, err)
		if bytes.Contains(message.Data, []byte("666}")) {
			continue
		}
		if seen++; bytes.Contains(message.Data, []byte("Session")) || bytes.Contains(message.Data, []byte("Racetune")) {
			t.Errorf("overheard %q", message.Data)
		}
	}
	if said := c.said.String(); !strings.Contains(said, "does not use TLS") || strings.Contains(said, "hunter2") {
		t.Errorf("the user heard %q", said)
	}
}

func TestExistingServerMustBeUsable(t *testing.T) {
	t.Parallel()
	for words, options := range map[string]*server.Options{
		"no JetStream":            {},
		"Authorization Violation": {JetStream: true, Authorization: "token"},
	} {
		_, err := Start(t.Context(), Options{Reach: Reach{NATS: openServer(t, options)}, Dir: t.TempDir(), Spec: testSpec(t)})
		wantError(t, err, words)
	}
}

func TestWorkerChecksOrdersAgainstItsSpace(t *testing.T) {
	x := func(value string) []space.Setting { return []space.Setting{{Name: "x", Value: value}} }
	spec := testSpec(t)
	_, err := task{Settings: x("0.25"), Instance: 1}.request(spec)
	check(t, err)
	for name, o := range map[string]task{
		"out of range":  {Settings: x("2")},
		"forbidden":     {Settings: x("0.95")},
		"not a number":  {Settings: x("0.5; echo")},
		"unknown name":  {Settings: append(x("0.5"), space.Setting{Name: "y", Value: "1"})},
		"missing value": {},
		"instance":      {Settings: x("0.5"), Instance: 2},
		"cutoff":        {Settings: x("0.5"), Cutoff: "ever"},
	} {
		if _, err := o.request(spec); err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}

func TestRedact(t *testing.T) {
	for url, want := range map[string]string{
		"nats://a:b@h:1,tls://token@g:2": "nats://h:1,tls://g:2",
		"a:p@ss@h:1":                     "h:1",
		"tls://h:1":                      "tls://h:1",
	} {
		if got := redact(url); got != want {
			t.Errorf("redact(%q) = %q", url, got)
		}
	}
}
