BEGIN TRANSACTION;
CREATE TABLE decisions (
	id TEXT NOT NULL, 
	product TEXT NOT NULL, 
	at DATETIME NOT NULL, 
	price DOUBLE, 
	warnings INTEGER NOT NULL, 
	decided_in BIGINT NOT NULL, 
	revision TEXT NOT NULL, 
	idempotency_key TEXT, 
	requested_at DATETIME, 
	document TEXT NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(product) REFERENCES products (id), 
	FOREIGN KEY(revision) REFERENCES parameter_revisions (revision)
);
INSERT INTO "decisions" VALUES('18f353844328e1369248d7de9743bede','coat/7','2026-10-18 22:00:00.000000',28.0,0,5,'7206f8231805ba1d1b89881d0de08a6f',NULL,'2026-10-18 22:00:00.000000','{"id":"18f353844328e1369248d7de9743bede","product":"coat/7","at":"2026-10-19T00:00:00+02:00","decided_at":"2026-12-21T17:01:43.778567Z","status":"selling","price":28.0,"currency":"EUR","stands":false,"next_review":"2026-10-26T00:00:00+01:00","lowest_price_30_days":null,"value":19826.193980436332,"marginal_value":5.086245581394983,"g":0.716913479379455,"regime":"overstock","expected_sales":783.8232352442838,"binding":null,"outlook":{"period_sales":68.51948533350101,"sell_through":0.8438232352442838,"leftover_probability":0.802888482620547,"hold":{"price":40.0,"value":19396.635236848757,"breaks":null},"higher":{"price":32.0,"value":19705.30305658215,"breaks":null},"lower":{"price":24.0,"value":19604.74322717175,"breaks":null},"target":null},"warnings":[],"inputs":{"terms":{"parameter_set":"coat","policy":"optimal","starts_at":"2026-10-05T00:00:00+02:00","ends_at":null,"time_unit":"week","timezone":"Europe/Oslo","currency":"EUR"},"parameters_revision":"7206f8231805ba1d1b89881d0de08a6f","product_version":5,"advice":[],"state":{"counted_at":"2026-10-19T00:00:00+02:00","stock":940.0,"g":0.716913479379455,"current_price":40.0,"changes_made":0,"held_for":2,"revenue":2400.0},"t":2.0,"s":940.0,"current_disposal_cost":null,"current_sensitivity":null,"service_version":"0.1.0"}}');
CREATE TABLE observations (
	id TEXT NOT NULL, 
	product TEXT NOT NULL, 
	at DATETIME NOT NULL, 
	stock DOUBLE NOT NULL, 
	price DOUBLE, 
	sold DOUBLE, 
	received DOUBLE, 
	recorded_at DATETIME NOT NULL, 
	recorded_in BIGINT NOT NULL, 
	withdrawn_at DATETIME, 
	withdrawn_in BIGINT, 
	PRIMARY KEY (id), 
	FOREIGN KEY(product) REFERENCES products (id)
);
INSERT INTO "observations" VALUES('18f353843fa6ab86026cc4eecf7f70ad','coat/7','2026-10-04 22:00:00.000000',1000.0,NULL,NULL,NULL,'2026-12-21 17:01:43.719683',2,NULL,NULL);
INSERT INTO "observations" VALUES('18f353843fa90ef02a04fa7a409bc0dd','coat/7','2026-10-11 22:00:00.000000',970.0,40.0,NULL,NULL,'2026-12-21 17:01:43.719808',2,NULL,NULL);
INSERT INTO "observations" VALUES('18f3538440893c643aaf659dd7bca4c6','coat/7','2026-10-18 22:00:00.000000',94.0,40.0,NULL,NULL,'2026-12-21 17:01:43.734517',3,'2026-12-21 17:01:43.745713',4);
INSERT INTO "observations" VALUES('18f3538441f6cc5aff3fd015a6daf187','coat/7','2026-10-18 22:00:00.000000',940.0,40.0,30.0,NULL,'2026-12-21 17:01:43.758486',5,NULL,NULL);
INSERT INTO "observations" VALUES('18f353844560a3f5e55dd96721c2c745','other','2026-10-04 22:00:00.000000',1.0,NULL,NULL,NULL,'2026-12-21 17:01:43.815743',2,NULL,NULL);
CREATE TABLE parameter_revisions (
	revision TEXT NOT NULL, 
	parameters TEXT NOT NULL, 
	PRIMARY KEY (revision)
);
INSERT INTO "parameter_revisions" VALUES('7003d5d14d4b5d5691e813199287445f','{"demand":{"kind":"linear","q1":1.5,"q2":1.0},"disposal_cost":0.5,"horizon":4.0,"initial_stock":1.0,"volatility":0.1}');
INSERT INTO "parameter_revisions" VALUES('7206f8231805ba1d1b89881d0de08a6f','{"demand":{"kind":"exponential","q1":550.0,"q2":0.0625},"horizon":12.0,"initial_stock":1000.0,"initial_uncertainty":0.3,"review_every":1.0,"rules":{"change_cost":0.0,"ladder":[40.0,36.0,32.0,28.0,24.0],"markdown_only":true},"sales_noise":0.2,"volatility":0.1}');
CREATE TABLE parameter_sets (
	name TEXT NOT NULL, 
	revision TEXT NOT NULL, 
	PRIMARY KEY (name), 
	FOREIGN KEY(revision) REFERENCES parameter_revisions (revision)
);
INSERT INTO "parameter_sets" VALUES('stored','7003d5d14d4b5d5691e813199287445f');
CREATE TABLE products (
	id TEXT NOT NULL, 
	parameter_set TEXT, 
	own_revision TEXT, 
	policy TEXT NOT NULL, 
	starts_at DATETIME NOT NULL, 
	ends_at DATETIME, 
	time_unit TEXT NOT NULL, 
	timezone TEXT NOT NULL, 
	currency TEXT NOT NULL, 
	version BIGINT NOT NULL, 
	created_in BIGINT NOT NULL, 
	deleted_at DATETIME, 
	search_text TEXT NOT NULL, 
	priority INTEGER NOT NULL, 
	latest_observation TEXT, 
	latest_decision TEXT, 
	PRIMARY KEY (id), 
	FOREIGN KEY(own_revision) REFERENCES parameter_revisions (revision)
);
INSERT INTO "products" VALUES('coat/7','coat',NULL,'optimal','2026-10-04 22:00:00.000000',NULL,'week','Europe/Oslo','EUR',5,1,NULL,'coat/7',0,'18f3538441f6cc5aff3fd015a6daf187','18f353844328e1369248d7de9743bede');
INSERT INTO "products" VALUES('other','stored',NULL,'optimal','2026-10-04 22:00:00.000000',NULL,'week','Europe/Oslo','EUR',2,1,NULL,'other',2,'18f353844560a3f5e55dd96721c2c745',NULL);
CREATE TABLE sellthrough_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT sellthrough_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "sellthrough_version" VALUES('0001');
CREATE INDEX observations_by_time ON observations (product, at, id);
CREATE INDEX decisions_by_time ON decisions (product, at, id);
CREATE INDEX products_by_priority ON products (priority, id, search_text) WHERE deleted_at IS NULL;
CREATE INDEX products_by_set ON products (parameter_set) WHERE deleted_at IS NULL;
CREATE UNIQUE INDEX observations_in_use ON observations (product, at) WHERE withdrawn_in IS NULL;
CREATE UNIQUE INDEX decisions_by_key ON decisions (product, idempotency_key) WHERE idempotency_key IS NOT NULL;
COMMIT;
