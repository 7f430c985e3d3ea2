# Needs the Secret `sellthrough`, and an image that the cluster can pull. See docs/deployment.md.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: sellthrough
spec:
  # No `replicas`: the autoscaler owns that number.
  selector:
    matchLabels:
      app.kubernetes.io/name: sellthrough
  strategy:
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  template:
    metadata:
      labels:
        app.kubernetes.io/name: sellthrough
    spec:
      # Kubernetes would otherwise set SELLTHROUGH_PORT to the Service's URL.
      enableServiceLinks: false
      automountServiceAccountToken: false
      # A backtest may take five minutes.
      terminationGracePeriodSeconds: 330
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: sellthrough
      volumes:
        - {name: tmp, emptyDir: {}}
      containers:
        - name: sellthrough
          image: sellthrough:0.2.0
          ports:
            - name: http
              containerPort: 8000
          env:
            - name: SELLTHROUGH_DATABASE
              valueFrom:
                secretKeyRef: {name: sellthrough, key: database}
            - name: SELLTHROUGH_WRITE_KEYS
              valueFrom:
                secretKeyRef: {name: sellthrough, key: write-keys}
            - name: SELLTHROUGH_READ_KEYS
              valueFrom:
                secretKeyRef: {name: sellthrough, key: read-keys, optional: true}
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {cpu: "2", memory: 2Gi}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
          # The port opens within seconds, and /readyz follows once the sets are solved.
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 60
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            # New requests still arrive until every node has heard that the pod is going.
            preStop:
              exec:
                command: [sleep, "5"]
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
