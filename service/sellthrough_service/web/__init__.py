"""HTTP plumbing: keys, strict reading of requests, problem documents and monitoring."""
