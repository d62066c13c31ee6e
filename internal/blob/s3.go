package blob

import (
	"bytes"
	"cmp"
	"context"
	"crypto/md5"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"
	"github.com/minio/minio-go/v7/pkg/s3utils"
)

// s3Bucket is a bucket of Amazon S3 or of a service like it. A version is an ETag.
type s3Bucket struct {
	name, host string
	options    minio.Options
	client     atomic.Pointer[s3Client]
}

// s3Client signs for one region.
type s3Client struct {
	*minio.Core
	region string
}

func connectS3(name string) (bucket, error) {
	setting := cmp.Or(os.Getenv("AWS_ENDPOINT_URL_S3"), os.Getenv("AWS_ENDPOINT_URL"), "https://s3.amazonaws.com")
	endpoint, err := url.Parse(setting)
	if err != nil || endpoint.Scheme != "http" && endpoint.Scheme != "https" || strings.Trim(endpoint.Path, "/") != "" {
		return nil, fmt.Errorf("the S3 endpoint %q is not of the form https://host:port; mend AWS_ENDPOINT_URL", setting)
	}
	if err := s3utils.CheckValidBucketName(name); err != nil {
		return nil, err
	}
	b := &s3Bucket{name: name, host: endpoint.Host, options: minio.Options{Secure: endpoint.Scheme == "https", MaxRetries: 1}}
	if b.options.Creds, err = s3Credentials(); err != nil {
		return nil, fmt.Errorf("the AWS credentials are unusable: %w", err)
	}
	return b, b.moveTo(cmp.Or(os.Getenv("AWS_REGION"), os.Getenv("AWS_DEFAULT_REGION"), "us-east-1"))
}

// s3Credentials returns the first source that has keys, or else anonymity. It
// chooses once, where minio's chain would search anew for each anonymous request.
func s3Credentials() (*credentials.Credentials, error) {
	type candidate struct {
		credentials.Provider
		named bool // by the user, so that its failure is an error
	}
	candidates := []candidate{{&credentials.EnvAWS{}, false}, {&credentials.FileAWSCredentials{}, os.Getenv("AWS_PROFILE") != ""}}
	role := func(timeout time.Duration) credentials.Provider {
		return &credentials.IAM{Client: &http.Client{Timeout: timeout}}
	}
	if cmp.Or(os.Getenv("AWS_WEB_IDENTITY_TOKEN_FILE"), os.Getenv("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI"), os.Getenv("AWS_CONTAINER_CREDENTIALS_FULL_URI")) != "" {
		candidates = append(candidates, candidate{role(patience.silence), true})
	} else if !strings.EqualFold(os.Getenv("AWS_EC2_METADATA_DISABLED"), "true") {
		candidates = append(candidates, candidate{role(time.Second), false})
	}
	for _, c := range candidates {
		source := credentials.New(c.Provider)
		if keys, err := source.GetWithContext(nil); err != nil && c.named {
			return nil, err
		} else if keys.AccessKeyID != "" {
			return source, nil
		}
	}
	return credentials.NewStatic("", "", "", credentials.SignatureAnonymous), nil
}

func (b *s3Bucket) moveTo(region string) error {
	options := b.options
	options.Region = region
	core, err := minio.NewCore(b.host, &options)
	if err == nil {
		b.client.Store(&s3Client{core, region})
	}
	return err
}

// classify sorts an error that c met. If it names another region, the next attempt goes there.
func (b *s3Bucket) classify(c *s3Client, err error) error {
	var e minio.ErrorResponse
	if !errors.As(err, &e) {
		return err
	}
	err = fmt.Errorf("S3 answered %d: %w", e.StatusCode, err)
	switch {
	case e.Region != "" && e.Region != c.region && (e.StatusCode == http.StatusMovedPermanently || e.StatusCode == http.StatusBadRequest):
		return cmp.Or(b.moveTo(e.Region), err)
	case e.Code == "InvalidObjectState":
		return refusal{errors.New("it is archived; restore it, then run again")}
	case e.Code == "RequestTimeout", e.Code == "ExpiredToken":
		return err
	}
	return answer(e.StatusCode, err)
}

// s3Object drops the fraction of a second, which a listing has and a HEAD has not.
func s3Object(info minio.ObjectInfo) Object {
	return Object{info.Key, info.Size, info.ETag, info.LastModified.UTC().Truncate(time.Second)}
}

func (b *s3Bucket) list(ctx context.Context, prefix, after string, shallow bool, yield func(Object)) error {
	c := b.client.Load()
	query := minio.ListObjectsOptions{Prefix: prefix, StartAfter: after, Recursive: !shallow, MaxKeys: pageSize, FetchOwner: new(false)}
	for info := range c.ListObjectsIter(ctx, b.name, query) {
		if info.Err != nil {
			return b.classify(c, info.Err)
		}
		yield(s3Object(info))
	}
	return ctx.Err() // a cancelled listing ends as if it were complete
}

func (b *s3Bucket) head(ctx context.Context, key string) (Object, error) {
	c := b.client.Load()
	info, err := c.StatObject(ctx, b.name, key, minio.StatObjectOptions{})
	return s3Object(info), b.classify(c, err)
}

func (b *s3Bucket) get(ctx context.Context, key, version string, offset, length int64) (io.ReadCloser, error) {
	var options minio.GetObjectOptions
	if err := errors.Join(options.SetMatchETag(version), options.SetRange(offset, offset+length-1)); err != nil {
		return nil, refusal{err}
	}
	c := b.client.Load()
	body, info, header, err := c.GetObject(ctx, b.name, key, options)
	switch {
	case err != nil:
		return nil, b.classify(c, err)
	case info.ETag != version: // not every service heeds If-Match
		err = errChanged
	case offset > 0 && header.Get("Content-Range") == "":
		err = refusal{errors.New("the service does not serve ranges")}
	default:
		return body, nil
	}
	_ = body.Close()
	return nil, err
}

func (b *s3Bucket) put(ctx context.Context, key, old string, data []byte) (string, error) {
	options := minio.PutObjectOptions{DisableContentSha256: true} // sign the whole body, not chunks of it
	if old == absent {
		options.SetMatchETagExcept("*")
	} else if old != anyVersion {
		options.SetMatchETag(old)
	}
	c, digest, hash := b.client.Load(), md5.Sum(data), sha256.Sum256(data)
	info, err := c.PutObject(ctx, b.name, key, bytes.NewReader(data), int64(len(data)),
		base64.StdEncoding.EncodeToString(digest[:]), hex.EncodeToString(hash[:]), options)
	return info.ETag, b.classify(c, err)
}

func (b *s3Bucket) delete(ctx context.Context, key string) error {
	c := b.client.Load()
	return b.classify(c, c.RemoveObject(ctx, b.name, key, minio.RemoveObjectOptions{}))
}
