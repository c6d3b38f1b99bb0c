// Package cluster spreads a study's runs over many machines.
//
// The coordinator puts each run into a NATS JetStream work queue and waits for its report.
// Workers pull from the queue and keep their runs alive with a heartbeat; JetStream delivers a
// dead worker's runs again, and the first report of a run is the one that counts. Slurm, if asked
// for, only supplies the workers.
package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/kballard/go-shellquote"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"racetune/internal/base/input"
	"racetune/internal/run"
	"racetune/internal/run/target"
)

// DefaultAckWait is how long a worker may be silent before its runs go to others.
const DefaultAckWait = 12 * time.Second

// How many AckWaits the coordinator waits for a lost server, and for a queue that fails. A cluster
// of servers elects a new leader well within the second.
const serverPatience, queuePatience = 10, 4

// Reach says where the workers come from. At least one field is set.
type Reach struct {
	Listen string `json:"listen,omitempty"` // HOST:PORT of the embedded server
	NATS   string `json:"nats,omitempty"`   // URL of an existing server
	Slurm  string `json:"slurm,omitempty"`  // sbatch options
}

// String gives the flags, without any password.
func (r Reach) String() string {
	var words []string
	for _, flag := range [][]string{{"--listen", r.Listen}, {"--nats", redact(r.NATS)}, {"--slurm", r.Slurm}} {
		if flag[1] != "" {
			words = append(words, flag...)
		}
	}
	return shellquote.Join(words...)
}

// Options describe a coordinator.
type Options struct {
	Reach
	Dir          string // the study's folder
	WorkDir      string // where sbatch runs; "" is the current folder
	Spec         *target.Spec
	Local        run.Runner
	LocalWorkers int
	Window       int  // about the most runs in flight
	Timed        bool // results depend on the speed of the CPU
	AckWait      time.Duration
	Notef        func(format string, args ...any) // never called concurrently
}

// Coordinator is a run.Runner whose runs are done by workers.
type Coordinator struct {
	options Options
	notes   *notes
	join    *joinFile
	server  *embedded // nil with an existing server
	queue   *queue
	workers *workerList
	pending pendingTasks
	slurm   *slurm // nil without Options.Slurm

	life       context.Context
	fail       context.CancelCauseFunc // ends life, and with it every Run
	background sync.WaitGroup
}

// Start opens the queue, writes join.json and starts the local and Slurm workers.
// The context covers the start only.
func Start(ctx context.Context, options Options) (*Coordinator, error) {
	options.AckWait = cmp.Or(options.AckWait, DefaultAckWait)
	c := &Coordinator{options: options, notes: &notes{print: options.Notef}}
	c.life, c.fail = context.WithCancelCause(context.WithoutCancel(ctx))
	if err := c.start(ctx); err != nil {
		c.Close(false)
		return nil, err
	}
	return c, nil
}

func (c *Coordinator) start(ctx context.Context) error {
	dir, err := filepath.Abs(c.options.Dir)
	if err != nil {
		return err
	}
	public := c.options.Spec.WithoutSecrets()
	if c.join, err = newJoin(dir, c.options.Reach, public); err != nil {
		return err
	}
	self, err := introduce(public, c.options.LocalWorkers)
	if err != nil {
		return err
	}
	self.Local = true
	c.workers = newWorkerList(self, c.options, c.notes)
	if c.options.Slurm != "" {
		if c.slurm, err = newSlurm(c.options, dir, c.join.Secret.name(), c.notes); err != nil {
			return err
		}
	}
	if err := c.connect(ctx, dir); err != nil {
		return err
	}
	// The flush makes sure that the server has the subscriptions before a worker can know of them.
	err = errors.Join(serve(c.queue.link, topicHello, c.greet), serve(c.queue.link, topicReports, c.receive), c.queue.conn.Flush())
	if err != nil {
		return err
	}
	if err := c.join.write(dir); err != nil {
		return fmt.Errorf("cannot write %s for the workers: %w", JoinName, err)
	}
	c.queue.tell(topicNews, news{c.queue.session, started})
	c.notes.say("workers join at %s with: racetune worker %s", redact(c.join.URL), shellquote.Join(filepath.Join(dir, JoinName)))

	c.background.Go(c.watch)
	if self.Slots > 0 {
		c.background.Go(func() { c.fail(c.workLocally(self)) })
	}
	if c.slurm != nil {
		if err := c.slurm.begin(); err != nil {
			return err
		}
		c.background.Go(func() { c.fail(c.slurm.supervise(c.life)) })
	}
	return nil
}

func (c *Coordinator) connect(ctx context.Context, dir string) (err error) {
	var l *link
	if c.options.NATS != "" {
		l, err = c.dialExisting()
	} else {
		l, err = c.dialEmbedded(dir)
	}
	if err != nil {
		return err
	}
	c.queue = &queue{link: l, session: rand.Text(), ackWait: c.options.AckWait}
	l.onRefusal(c.fail)
	if err = c.queue.create(ctx); l.life.Err() != nil {
		return context.Cause(l.life)
	}
	if errors.Is(err, nats.ErrNoResponders) || errors.Is(err, jetstream.ErrJetStreamNotEnabled) ||
		errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount) {
		return input.Usagef("the NATS server at %s has no JetStream; start it with -js, or use --listen", redact(c.join.URL))
	}
	if err != nil {
		return fmt.Errorf("cannot make the work queue at %s: %w", redact(c.join.URL), err)
	}
	return nil
}

func (c *Coordinator) dialExisting() (*link, error) {
	if c.options.Listen != "" {
		return nil, input.Usagef("--listen starts a NATS server and --nats uses an existing one; give only one of them")
	}
	if !namesServer(c.options.NATS) {
		return nil, input.Usagef("--nats %q is no server's URL; write, for example, tls://node1:4222", redact(c.options.NATS))
	}
	c.join.URL, c.join.Existing = c.options.NATS, accessFromEnvironment()
	address := redact(c.join.URL)
	l, err := dial(c.join,
		nats.DisconnectErrHandler(func(*nats.Conn, error) { c.notes.say("lost the NATS server at %s; waiting for it", address) }),
		nats.ReconnectHandler(func(*nats.Conn) { c.notes.say("the NATS server is back") }),
		nats.ClosedHandler(func(conn *nats.Conn) {
			c.fail(fmt.Errorf("the NATS server at %s closed the connection (%w); mend that, then resume", address, conn.LastError()))
		}))
	if err != nil {
		return nil, input.Usagef("cannot connect to the NATS server at %s: %v; check the URL and its user and password, "+
			"and NATS_CA, NATS_CERT, NATS_KEY or NATS_CREDS if it needs them", address, err)
	}
	if _, err := l.conn.TLSConnectionState(); err != nil {
		c.notes.say("warning: the NATS server at %s does not use TLS. Runs and results are still encrypted "+
			"with the study's key, but a password for the server is not", address)
	}
	return l, nil
}

func (c *Coordinator) dialEmbedded(dir string) (_ *link, err error) {
	listen := c.options.Listen
	if listen == "" {
		host, err := os.Hostname()
		if err != nil {
			return nil, err
		}
		listen = host + ":0"
	}
	if c.server, err = embed(listen, dir, c.join); err != nil {
		return nil, err
	}
	if c.slurm != nil && c.server.address().IP.IsLoopback() {
		c.notes.say("warning: %s is a loopback address, which other nodes cannot reach; name another with --listen", c.server.address())
	}
	// Within the process there is nobody to hide from, and the server asks for no TLS.
	return dial(c.join, nats.InProcessServer(c.server), func(o *nats.Options) error {
		o.Url, o.Secure, o.TLSConfig, o.Servers = "", false, nil, nil
		return nil
	})
}

func (c *Coordinator) greet(h hello) welcome {
	if w, admitted := c.workers.admit(h); !admitted {
		return w
	}
	if h.Slurm && c.slurm != nil {
		c.slurm.heard.Store(true)
	}
	env := map[string][]string{}
	for family, p := range c.options.Spec.Programs {
		env[family] = p.Env
	}
	return welcome{Env: env, Session: c.queue.session, Beat: c.options.AckWait / 4, Drop: c.pending.unwanted(h.Running)}
}

// workLocally takes from the same queue as everyone else. Its faults end the job, as they do without a cluster.
func (c *Coordinator) workLocally(self hello) error {
	s := connection{
		link: c.queue.link, self: self, spec: c.options.Spec, runner: c.options.Local,
		silent: func(error) error { return nil }, admitted: func() {},
	}
	return s.work(c.life)
}

// watch keeps the list of workers and the queue true until the coordinator ends.
func (c *Coordinator) watch() {
	// Since when the server has been away, and since when it has been there without a working queue.
	connected, working := time.Now(), time.Now()
	for tick := 1; pause(c.life, c.options.AckWait/12); tick++ {
		if c.workers.review() && c.slurm != nil {
			c.slurm.hurry()
		}
		if tick%4 != 0 {
			continue
		}
		if !c.queue.conn.IsConnected() {
			if working = time.Now(); time.Since(connected) > serverPatience*c.options.AckWait {
				c.fail(fmt.Errorf("the NATS server at %s has been away for %v; start it again, then resume",
					redact(c.join.URL), time.Since(connected).Round(time.Second)))
			}
			continue
		}
		err := c.refill()
		switch connected = time.Now(); {
		case err == nil || c.life.Err() != nil:
			working = time.Now()
		case time.Since(working) > queuePatience*c.options.AckWait:
			c.fail(fmt.Errorf("the work queue at %s keeps failing (%w); mend the server, or use --listen, then resume", redact(c.join.URL), err))
		default:
			c.notes.once("warning: the work queue fails (%v); trying again", err)
		}
	}
}

// Close cancels the Slurm jobs and shuts the queue. If the study is done, the workers leave;
// otherwise they wait a while for it to be resumed.
func (c *Coordinator) Close(done bool) {
	c.fail(errors.New("the coordinator is closed"))
	c.background.Wait()
	if c.queue != nil {
		end := news{c.queue.session, paused}
		if done {
			end.State, c.join.Finished = finished, true
			_ = c.join.write(c.options.Dir) // only spares late workers their wait
		}
		c.queue.tell(topicNews, end)
		ctx, cancel := context.WithTimeout(context.Background(), answerTimeout)
		_ = c.queue.remove(ctx) // else the study's next coordinator does
		cancel()
		c.queue.close()
	}
	if c.slurm != nil {
		c.slurm.cancel()
	}
	if c.server != nil {
		c.server.stop()
	}
	c.notes.mute()
}
