package cluster

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"racetune/internal/base/input"
)

// embedded is the NATS server inside the coordinator.
type embedded struct {
	*server.Server
	scratch string
}

// embed starts the server and sets join.URL to its address.
func embed(listen, dir string, join *joinFile) (*embedded, error) {
	host, port, err := choosePort(listen, join.URL)
	if err != nil {
		return nil, err
	}
	config, err := join.Secret.tls()
	if err != nil {
		return nil, err
	}
	// The queue is in memory, but JetStream wants a folder all the same.
	e := &embedded{scratch: filepath.Join(dir, ".queue")}
	e.Server, err = server.NewServer(&server.Options{
		Host: host, Port: port, NoLog: true, NoSigs: true,
		TLS: true, TLSConfig: config, TLSTimeout: 10, Authorization: join.Secret.token(), AuthTimeout: 10,
		JetStream: true, StoreDir: e.scratch, JetStreamMaxMemory: 1 << 30, JetStreamMaxStore: 1 << 20,
	})
	if err != nil {
		return nil, err
	}
	e.Start()
	if !e.ReadyForConnections(30 * time.Second) {
		e.stop()
		return nil, fmt.Errorf("the work queue did not start on %s; check that %s is writable, or try another port", listen, dir)
	}
	if host == "" || net.ParseIP(host).IsUnspecified() {
		if host, err = os.Hostname(); err != nil {
			e.stop()
			return nil, err
		}
	}
	join.URL = "tls://" + net.JoinHostPort(host, strconv.Itoa(e.address().Port))
	return e, nil
}

func (e *embedded) address() *net.TCPAddr { return e.Addr().(*net.TCPAddr) }

func (e *embedded) stop() {
	e.Shutdown()
	e.WaitForShutdown()
	_ = os.RemoveAll(e.scratch) // holds nothing
}

// choosePort reads HOST:PORT. Port 0 means the last coordinator's if that is free, else any.
func choosePort(listen, lastURL string) (host string, port int, err error) {
	host, portText, err := net.SplitHostPort(listen)
	number, portErr := strconv.ParseUint(portText, 10, 16)
	if err != nil || portErr != nil {
		return "", 0, input.Usagef("--listen %q is not HOST:PORT; write, for example, node1:4222, or node1:0 for any free port", listen)
	}
	if err := tryListening(listen); err != nil {
		return "", 0, input.Usagef("cannot listen on %s: %v; give --listen an address of this machine and a free port, or port 0", listen, errors.Unwrap(err))
	}
	if number != 0 {
		return host, int(number), nil
	}
	if last, err := url.Parse(lastURL); err == nil {
		if port, _ := strconv.Atoi(last.Port()); port > 0 && tryListening(net.JoinHostPort(host, last.Port())) == nil {
			return host, port, nil
		}
	}
	return host, server.RANDOM_PORT, nil
}

// tryListening gets the reason for a failure, which the server would only log.
func tryListening(address string) error {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return err
	}
	return listener.Close()
}
