# Set the image and the two URLs, and give the service account access to the bucket.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: passby
spec:
  schedule: "30 2 * * *"
  timeZone: Etc/UTC
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      # The retries must outlast the lease of a pod that was killed.
      backoffLimit: 4
      podFailurePolicy:
        rules:
          # Trying again mends neither wrong settings (2) nor input that was set aside (3).
          - action: FailJob
            onExitCodes: {operator: In, values: [2, 3]}
      template:
        spec:
          restartPolicy: Never
          serviceAccountName: passby
          containers:
            - name: passby
              image: passby:latest
              args: [run, "gs://BUCKET/station.yaml", --out, "gs://BUCKET/out"]
              resources:
                requests: {cpu: "2", memory: 1Gi}
                limits: {memory: 2Gi}
