package blob

import (
	"cmp"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/minio/minio-go/v7/pkg/credentials"
)

// credentialSource is a place to look for AWS keys.
type credentialSource struct {
	provider credentials.Provider
	// required is set if the user has named this source, so that its failure is an error.
	required bool
}

// s3Credentials returns the first source that has keys, or else anonymous credentials.
// It chooses once, whereas minio's chain would search again for each anonymous request.
func s3Credentials() (*credentials.Credentials, error) {
	for _, candidate := range credentialSources() {
		creds := credentials.New(candidate.provider)
		keys, err := creds.GetWithContext(nil)
		if err != nil && candidate.required {
			return nil, err
		}
		if keys.AccessKeyID != "" {
			return creds, nil
		}
	}
	return credentials.NewStatic("", "", "", credentials.SignatureAnonymous), nil
}

// credentialSources lists the places to look, in order: the environment, the credentials file and an IAM role.
func credentialSources() []credentialSource {
	// Outside EC2 nothing answers for an instance's role, so the wait is short.
	const instanceRoleTimeout = time.Second
	sources := []credentialSource{
		{provider: &credentials.EnvAWS{}},
		{provider: &credentials.FileAWSCredentials{}, required: os.Getenv("AWS_PROFILE") != ""},
	}
	roleSetting := cmp.Or(
		os.Getenv("AWS_WEB_IDENTITY_TOKEN_FILE"),
		os.Getenv("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI"),
		os.Getenv("AWS_CONTAINER_CREDENTIALS_FULL_URI"),
	)
	if roleSetting != "" {
		return append(sources, credentialSource{provider: iamRole(retryPolicy.idleTimeout), required: true})
	}
	if strings.EqualFold(os.Getenv("AWS_EC2_METADATA_DISABLED"), "true") {
		return sources
	}
	return append(sources, credentialSource{provider: iamRole(instanceRoleTimeout)})
}

func iamRole(timeout time.Duration) credentials.Provider {
	return &credentials.IAM{Client: &http.Client{Timeout: timeout}}
}
