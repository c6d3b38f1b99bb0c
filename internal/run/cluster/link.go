package cluster

import (
	"context"
	"crypto/cipher"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"racetune/internal/base/input"
)

// link is a connection to a study's server. Every message on it is encrypted and authenticated
// with the study's key, since an existing server has other users and may have no TLS.
type link struct {
	conn   *nats.Conn
	js     jetstream.JetStream
	name   string
	cipher cipher.AEAD

	// life ends when the server refuses something that no waiting will get through.
	life   context.Context
	refuse context.CancelCauseFunc
}

func dial(join *joinFile, more ...nats.Option) (*link, error) {
	l := &link{name: join.Secret.name()}
	l.life, l.refuse = context.WithCancelCause(context.Background())
	options, err := join.credentials()
	if err != nil {
		return nil, err
	}
	if l.cipher, err = join.Secret.cipher(); err != nil {
		return nil, err
	}
	options = append(options,
		nats.Name(l.name), nats.Timeout(10*time.Second),
		nats.MaxReconnects(-1), nats.ReconnectWait(retryPause), nats.ReconnectJitter(retryPause, retryPause),
		nats.ReconnectBufSize(-1), // fail at once while disconnected; every sender tries again by itself
		nats.NoCallbacksAfterClientClose(),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { l.notice(err) }),
	)
	if l.conn, err = nats.Connect(join.URL, append(options, more...)...); err != nil {
		return nil, err
	}
	if l.js, err = jetstream.New(l.conn); err != nil {
		l.conn.Close()
		return nil, err
	}
	return l, nil
}

// notice ends the link's life if err is a refusal. The server reports most of those apart from the request.
func (l *link) notice(err error) {
	switch {
	case errors.Is(err, nats.ErrPermissionViolation):
		l.refuse(input.Usagef("the NATS server refuses this user (%v); it needs permission to publish to racetune.>, $JS.> and _INBOX.>, "+
			"and to subscribe to racetune.> and _INBOX.>", err))
	case errors.Is(err, nats.ErrMaxPayload):
		l.refuse(fmt.Errorf("a message is larger than the NATS server's max_payload of %d bytes; raise that, then resume", l.conn.MaxPayload()))
	case errors.Is(err, nats.ErrMaxSubscriptionsExceeded):
		l.refuse(errors.New("the NATS server allows too few subscriptions; raise its max_subscriptions, then resume"))
	}
}

// onRefusal calls end with the server's refusal, should there be one before stop is called.
func (l *link) onRefusal(end context.CancelCauseFunc) (stop func() bool) {
	return context.AfterFunc(l.life, func() { end(context.Cause(l.life)) })
}

func (j *joinFile) credentials() ([]nats.Option, error) {
	if j.Existing == nil {
		config, err := j.Secret.tls()
		return []nats.Option{nats.Secure(config), nats.Token(j.Secret.token())}, err
	}
	var options []nats.Option
	if j.Existing.CA != "" {
		options = append(options, nats.RootCAs(j.Existing.CA))
	}
	if j.Existing.Cert != "" {
		options = append(options, nats.ClientCert(j.Existing.Cert, j.Existing.Key))
	}
	if j.Existing.Creds != "" {
		options = append(options, nats.UserCredentials(j.Existing.Creds))
	}
	return options, nil
}

// rejected reports whether a failure to connect is about credentials, so that waiting will not help.
func rejected(err error) bool {
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	return untrusted || errors.Is(err, nats.ErrAuthorization)
}

// namesServer keeps the client from falling back on its default address.
func namesServer(urls string) bool {
	for address := range strings.SplitSeq(urls, ",") {
		if address = strings.TrimSpace(address); !strings.Contains(address, "://") {
			address = "nats://" + address
		}
		if parsed, err := url.Parse(address); err != nil || parsed.Hostname() == "" {
			return false
		}
	}
	return true
}

var userInfo = regexp.MustCompile(`(^|://|,)[^,/]*@`)

// redact removes passwords and tokens from a NATS URL or a list of them.
func redact(urls string) string { return userInfo.ReplaceAllString(urls, "$1") }

// close sends what is still buffered, if the server is there.
func (l *link) close() {
	if l.conn.IsConnected() {
		_ = l.conn.FlushTimeout(2 * time.Second)
	}
	l.conn.Close()
}

// subject starts with a word of its own, so that a server can grant racetune.> to a user.
func (l *link) subject(t topic) string {
	return "racetune." + strings.TrimPrefix(l.name, "racetune-") + "." + string(t)
}

// seal binds a message to a purpose, so that it cannot be passed off as another kind.
func (l *link) seal(purpose topic, message any) ([]byte, error) {
	text, err := json.Marshal(message)
	return l.cipher.Seal(nil, nil, text, []byte(purpose)), err
}

func (l *link) open(purpose topic, sealed []byte, message any) error {
	text, err := l.cipher.Open(nil, nil, sealed, []byte(purpose))
	if err != nil {
		return err
	}
	return json.Unmarshal(text, message)
}

func (t topic) answer() topic { return t + " answer" }

// tell sends a message that may be lost.
func (l *link) tell(t topic, message any) {
	if sealed, err := l.seal(t, message); err == nil {
		_ = l.conn.Publish(l.subject(t), sealed)
	}
}

func (l *link) ask(ctx context.Context, timeout time.Duration, t topic, message, answer any) error {
	sealed, err := l.seal(t, message)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	reply, err := l.conn.RequestWithContext(ctx, l.subject(t), sealed)
	if err != nil {
		l.notice(err)
		return err
	}
	return l.open(t.answer(), reply.Data, answer)
}

// serve answers the messages on a topic, one at a time. A stranger's message gets no answer.
func serve[Message, Answer any](l *link, t topic, handle func(Message) Answer) error {
	_, err := l.conn.Subscribe(l.subject(t), func(m *nats.Msg) {
		var message Message
		if l.open(t, m.Data, &message) != nil {
			return
		}
		answer := handle(message)
		if m.Reply == "" {
			return
		}
		if sealed, err := l.seal(t.answer(), answer); err == nil {
			l.notice(m.Respond(sealed)) // after any other failure the asker tries again
		}
	})
	return err
}

const (
	retryPause    = 250 * time.Millisecond
	answerTimeout = 3 * time.Second
)

// pause waits, and reports whether the context still lives.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err() == nil
}
