package cluster

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/ed25519"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/hex"
	"math/big"
	"time"
)

// secret is a study's one credential. Its name on the server, its token, its TLS certificate and
// its message key all derive from it, so a resumed coordinator is the same one to its workers.
type secret string

func newSecret() secret { return secret(rand.Text() + rand.Text()) }

func (s secret) derive(purpose string) []byte {
	mac := hmac.New(sha256.New, []byte(s))
	mac.Write([]byte(purpose))
	return mac.Sum(nil)
}

// name is public: it tells studies apart on a shared server and in Slurm's queue.
func (s secret) name() string { return "racetune-" + hex.EncodeToString(s.derive("name")[:8]) }

func (s secret) token() string { return hex.EncodeToString(s.derive("token")) }

func (s secret) cipher() (cipher.AEAD, error) {
	block, err := aes.NewCipher(s.derive("messages"))
	if err != nil {
		return nil, err
	}
	return cipher.NewGCMWithRandomNonce(block)
}

// tls returns a configuration, good for both ends, that trusts the study's certificate and no other.
// The certificate names the study and not a host, since a study may resume on any node.
func (s secret) tls() (*tls.Config, error) {
	key := ed25519.NewKeyFromSeed(s.derive("certificate"))
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1),
		Subject:      pkix.Name{CommonName: s.name()},
		DNSNames:     []string{s.name()},
		NotBefore:    time.Unix(0, 0),
		NotAfter:     time.Date(9999, 12, 31, 23, 59, 59, 0, time.UTC),
		KeyUsage:     x509.KeyUsageDigitalSignature,
		ExtKeyUsage:  []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
	}
	// Ed25519 signs without randomness, so everyone with the secret gets the same bytes.
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return nil, err
	}
	certificate, err := x509.ParseCertificate(der)
	if err != nil {
		return nil, err
	}
	trusted := x509.NewCertPool()
	trusted.AddCert(certificate)
	return &tls.Config{
		MinVersion:   tls.VersionTLS13,
		Certificates: []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: key}},
		RootCAs:      trusted,
		ServerName:   s.name(),
	}, nil
}
