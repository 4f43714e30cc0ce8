BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE books (
	id INTEGER NOT NULL, 
	open_day INTEGER, 
	last_run_day INTEGER, 
	last_run_id BIGINT NOT NULL, 
	settled_through INTEGER NOT NULL, 
	last_ref_number BIGINT NOT NULL, 
	planned_with TEXT NOT NULL, 
	running_costs TEXT NOT NULL, 
	CONSTRAINT pk_books PRIMARY KEY (id), 
	CONSTRAINT ck_books_one_row CHECK (id = 1)
);
INSERT INTO "books" VALUES(1,740052,740052,5,740051,2,'planner 1.0.0, holidays 0.111','[300000000000000000000000000000000, 700000000000000000000000000000000, 290000000000000000000000000000000]');
CREATE TABLE deliveries (
	id INTEGER NOT NULL, 
	channel TEXT NOT NULL, 
	day INTEGER NOT NULL, 
	after_order BIGINT NOT NULL, 
	last_order BIGINT NOT NULL, 
	attempts INTEGER NOT NULL, 
	delivered_at TEXT, 
	error TEXT, 
	CONSTRAINT pk_deliveries PRIMARY KEY (id), 
	CONSTRAINT uq_deliveries_channel_day_last_order UNIQUE (channel, day, last_order)
);
CREATE TABLE demands (
	id INTEGER NOT NULL, 
	ref TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	project_id INTEGER, 
	quantity BIGINT NOT NULL, 
	due INTEGER NOT NULL, 
	note TEXT, 
	is_history BOOLEAN NOT NULL, 
	cancelled BOOLEAN NOT NULL, 
	imported BOOLEAN NOT NULL, 
	known_on INTEGER NOT NULL, 
	first_known_on INTEGER NOT NULL, 
	active_from INTEGER NOT NULL, 
	entered_by TEXT NOT NULL, 
	entered_at TEXT NOT NULL, 
	after_run BIGINT NOT NULL, 
	withdrawn_on INTEGER, 
	active BOOLEAN NOT NULL, 
	issued BIGINT NOT NULL, 
	issued_on INTEGER, 
	on_time BOOLEAN, 
	CONSTRAINT pk_demands PRIMARY KEY (id), 
	CONSTRAINT ck_demands_issued_once CHECK (quantity > 0 AND issued >= 0 AND issued <= quantity), 
	CONSTRAINT fk_demands_project_id FOREIGN KEY(project_id) REFERENCES projects (id), 
	CONSTRAINT fk_demands_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT uq_demands_ref_revision UNIQUE (ref, revision)
);
INSERT INTO "demands" VALUES(1,'PD-000001',1,1,NULL,130000000,740059,NULL,0,0,0,740048,740048,740048,'tester','2026-12-21T03:12:59+00:00',0,NULL,1,0,NULL,NULL);
INSERT INTO "demands" VALUES(2,'PD-000002',1,2,NULL,130000000,740059,NULL,0,0,0,740048,740048,740048,'tester','2026-12-21T03:13:00+00:00',0,NULL,1,0,NULL,NULL);
INSERT INTO "demands" VALUES(3,'D',1,3,NULL,130000000,740049,NULL,0,0,0,740048,740048,740048,'tester','2026-12-21T03:13:00+00:00',0,NULL,0,130000000,740049,1);
CREATE TABLE events (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER, 
	order_id INTEGER, 
	day INTEGER NOT NULL, 
	text TEXT NOT NULL, 
	entered_by TEXT NOT NULL, 
	entered_at TEXT NOT NULL, 
	after_run BIGINT NOT NULL, 
	CONSTRAINT pk_events PRIMARY KEY (id), 
	CONSTRAINT fk_events_order_id FOREIGN KEY(order_id) REFERENCES orders (id), 
	CONSTRAINT fk_events_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id)
);
INSERT INTO "events" VALUES(1,1,NULL,740048,'stock counted: 30','tester','2026-12-21T03:12:59+00:00',0);
INSERT INTO "events" VALUES(2,2,NULL,740048,'stock counted: 30','tester','2026-12-21T03:12:59+00:00',0);
INSERT INTO "events" VALUES(3,3,NULL,740048,'stock counted: 30','tester','2026-12-21T03:12:59+00:00',0);
INSERT INTO "events" VALUES(4,1,1,740048,'PL-000001 entered: 100 due 2027-03-09','tester','2026-12-21T03:12:59+00:00',0);
INSERT INTO "events" VALUES(5,2,2,740048,'PL-000002 entered: 100 due 2027-03-17','tester','2026-12-21T03:12:59+00:00',0);
INSERT INTO "events" VALUES(6,1,NULL,740051,'stock counted: 30','tester','2026-12-21T03:13:00+00:00',4);
INSERT INTO "events" VALUES(7,2,NULL,740051,'stock counted: 130','tester','2026-12-21T03:13:00+00:00',4);
INSERT INTO "events" VALUES(8,3,NULL,740051,'stock counted: 130','tester','2026-12-21T03:13:00+00:00',4);
CREATE TABLE imports (
	id INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	fingerprint TEXT NOT NULL, 
	day INTEGER NOT NULL, 
	CONSTRAINT pk_imports PRIMARY KEY (id), 
	CONSTRAINT uq_imports_kind_fingerprint UNIQUE (kind, fingerprint)
);
CREATE TABLE items (
	id INTEGER NOT NULL, 
	code TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	name TEXT NOT NULL, 
	unit TEXT NOT NULL, 
	CONSTRAINT pk_items PRIMARY KEY (id), 
	CONSTRAINT uq_items_key UNIQUE ("key")
);
INSERT INTO "items" VALUES(1,'LATE','late','','');
INSERT INTO "items" VALUES(2,'EARLY','early','','');
INSERT INTO "items" VALUES(3,'SLIP','slip','','');
CREATE TABLE locations (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	CONSTRAINT pk_locations PRIMARY KEY (id), 
	CONSTRAINT uq_locations_key UNIQUE ("key")
);
INSERT INTO "locations" VALUES(1,'main','main');
CREATE TABLE movements (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	day INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	quantity BIGINT NOT NULL, 
	order_id INTEGER, 
	demand_id INTEGER, 
	CONSTRAINT pk_movements PRIMARY KEY (id), 
	CONSTRAINT fk_movements_demand_id FOREIGN KEY(demand_id) REFERENCES demands (id), 
	CONSTRAINT fk_movements_order_id FOREIGN KEY(order_id) REFERENCES orders (id), 
	CONSTRAINT fk_movements_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id)
);
INSERT INTO "movements" VALUES(1,1,740048,'count',30000000,NULL,NULL);
INSERT INTO "movements" VALUES(2,2,740048,'count',30000000,NULL,NULL);
INSERT INTO "movements" VALUES(3,3,740048,'count',30000000,NULL,NULL);
INSERT INTO "movements" VALUES(4,1,740049,'assumed receipt',100000000,1,NULL);
INSERT INTO "movements" VALUES(5,3,740049,'assumed receipt',100000000,3,NULL);
INSERT INTO "movements" VALUES(6,3,740049,'issue',-130000000,NULL,3);
INSERT INTO "movements" VALUES(7,1,740051,'count',-100000000,NULL,NULL);
INSERT INTO "movements" VALUES(8,2,740051,'count',100000000,NULL,NULL);
INSERT INTO "movements" VALUES(9,3,740051,'count',130000000,NULL,NULL);
CREATE TABLE orders (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	sequence INTEGER NOT NULL, 
	terms_id INTEGER NOT NULL, 
	run_id INTEGER, 
	ordered_on INTEGER NOT NULL, 
	shares TEXT NOT NULL, 
	late BOOLEAN NOT NULL, 
	ahead BIGINT NOT NULL, 
	quantity BIGINT NOT NULL, 
	due INTEGER NOT NULL, 
	status TEXT NOT NULL, 
	received BIGINT NOT NULL, 
	received_on INTEGER, 
	receipts TEXT, 
	needs_confirmation BOOLEAN NOT NULL, 
	ref TEXT, 
	imported TEXT, 
	basis TEXT, 
	CONSTRAINT pk_orders PRIMARY KEY (id), 
	CONSTRAINT ck_orders_quantities CHECK (quantity > 0 AND received >= 0), 
	CONSTRAINT fk_orders_run_id FOREIGN KEY(run_id) REFERENCES runs (id), 
	CONSTRAINT fk_orders_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_orders_terms_id FOREIGN KEY(terms_id) REFERENCES terms (id), 
	CONSTRAINT uq_orders_stock_point_id_sequence UNIQUE (stock_point_id, sequence)
);
INSERT INTO "orders" VALUES(1,1,1,1,NULL,740048,'[[null,100000000]]',0,0,100000000,740049,'received',100000000,740049,'[[740049,100000000,"assumed receipt"]]',0,NULL,NULL,NULL);
INSERT INTO "orders" VALUES(2,2,1,2,NULL,740048,'[[null,100000000]]',0,0,100000000,740057,'open',0,NULL,NULL,0,NULL,NULL,NULL);
INSERT INTO "orders" VALUES(3,3,1,3,1,740048,'[[null,100000000]]',0,0,100000000,740049,'received',100000000,740049,'[[740049,100000000,"assumed receipt"]]',0,NULL,NULL,'{"on_hand":30000000,"demand":130000000,"safety_stock":0,"open_orders":[],"days":[740049],"needs":[100000000],"due":740049,"rule_quantity":100000000,"damped":false,"sized_quantity":100000000,"loads":[100000000],"covers":[[3,100000000]],"for_safety_stock":0}');
CREATE TABLE plans (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	run_id INTEGER NOT NULL, 
	day INTEGER NOT NULL, 
	terms_id INTEGER NOT NULL, 
	lots TEXT, 
	setups_changed INTEGER NOT NULL, 
	quantity_changed BIGINT NOT NULL, 
	instability DOUBLE NOT NULL, 
	project_id INTEGER, 
	cause TEXT, 
	CONSTRAINT pk_plans PRIMARY KEY (id), 
	CONSTRAINT fk_plans_project_id FOREIGN KEY(project_id) REFERENCES projects (id), 
	CONSTRAINT fk_plans_run_id FOREIGN KEY(run_id) REFERENCES runs (id), 
	CONSTRAINT fk_plans_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_plans_terms_id FOREIGN KEY(terms_id) REFERENCES terms (id)
);
INSERT INTO "plans" VALUES(1,1,5,740052,1,'[[740059,100000000,740058]]',1,100000000,1.0,NULL,'stock counted: 30');
CREATE TABLE postings (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	day INTEGER NOT NULL, 
	project_id INTEGER, 
	terms_id INTEGER NOT NULL, 
	orders INTEGER NOT NULL, 
	ordering_cost BIGINT NOT NULL, 
	purchased BIGINT NOT NULL, 
	held BIGINT NOT NULL, 
	owed BIGINT NOT NULL, 
	issued BIGINT NOT NULL, 
	lines_due INTEGER NOT NULL, 
	lines_late INTEGER NOT NULL, 
	CONSTRAINT pk_postings PRIMARY KEY (id), 
	CONSTRAINT fk_postings_project_id FOREIGN KEY(project_id) REFERENCES projects (id), 
	CONSTRAINT fk_postings_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_postings_terms_id FOREIGN KEY(terms_id) REFERENCES terms (id)
);
INSERT INTO "postings" VALUES(1,1,740048,NULL,1,1,100000000,100000000,0,0,0,0,0);
INSERT INTO "postings" VALUES(2,2,740048,NULL,2,1,100000000,100000000,0,0,0,0,0);
INSERT INTO "postings" VALUES(3,3,740048,NULL,3,1,100000000,100000000,0,0,0,0,0);
INSERT INTO "postings" VALUES(4,1,740048,NULL,1,0,0,0,30000000,0,0,0,0);
INSERT INTO "postings" VALUES(5,2,740048,NULL,2,0,0,0,30000000,0,0,0,0);
INSERT INTO "postings" VALUES(6,3,740048,NULL,3,0,0,0,30000000,0,0,0,0);
INSERT INTO "postings" VALUES(7,1,740049,NULL,1,0,0,0,100000000,0,0,0,0);
INSERT INTO "postings" VALUES(8,3,740049,NULL,3,0,0,0,-30000000,0,130000000,1,0);
INSERT INTO "postings" VALUES(9,1,740051,NULL,1,0,0,0,-100000000,0,0,0,0);
INSERT INTO "postings" VALUES(10,2,740051,NULL,2,0,0,0,100000000,0,0,0,0);
INSERT INTO "postings" VALUES(11,3,740051,NULL,3,0,0,0,130000000,0,0,0,0);
CREATE TABLE projects (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	location_id INTEGER NOT NULL, 
	ends INTEGER, 
	CONSTRAINT pk_projects PRIMARY KEY (id), 
	CONSTRAINT fk_projects_location_id FOREIGN KEY(location_id) REFERENCES locations (id), 
	CONSTRAINT uq_projects_key UNIQUE ("key")
);
CREATE TABLE runs (
	id INTEGER NOT NULL, 
	day INTEGER NOT NULL, 
	status TEXT NOT NULL, 
	started_by TEXT NOT NULL, 
	started_at TEXT NOT NULL, 
	finished_at TEXT, 
	planned INTEGER NOT NULL, 
	orders INTEGER NOT NULL, 
	setups_changed INTEGER NOT NULL, 
	quantity_changed BIGINT NOT NULL, 
	settled_through INTEGER, 
	ordering_cents TEXT, 
	holding_cents TEXT, 
	failures TEXT, 
	CONSTRAINT pk_runs PRIMARY KEY (id)
);
INSERT INTO "runs" VALUES(1,740048,'ok','hand','2026-12-21T03:13:00+00:00','2026-12-21T03:13:00+00:00',3,1,0,0,740047,'0','0',NULL);
INSERT INTO "runs" VALUES(2,740049,'ok','hand','2026-12-21T03:13:00+00:00','2026-12-21T03:13:00+00:00',3,0,0,0,740048,'30000','9000',NULL);
INSERT INTO "runs" VALUES(3,740050,'ok','hand','2026-12-21T03:13:00+00:00','2026-12-21T03:13:00+00:00',2,0,0,0,740049,'0','16000',NULL);
INSERT INTO "runs" VALUES(4,740051,'ok','hand','2026-12-21T03:13:00+00:00','2026-12-21T03:13:00+00:00',0,0,0,0,740050,'0','16000',NULL);
INSERT INTO "runs" VALUES(5,740052,'ok','hand','2026-12-21T03:13:00+00:00','2026-12-21T03:13:00+00:00',3,0,1,100000000,740051,'0','29000',NULL);
CREATE TABLE settings (
	id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT pk_settings PRIMARY KEY (id), 
	CONSTRAINT uq_settings_key UNIQUE ("key")
);
INSERT INTO "settings" VALUES(2,'workdays','mon-fri');
INSERT INTO "settings" VALUES(3,'holidays','');
INSERT INTO "settings" VALUES(4,'closed_days','');
INSERT INTO "settings" VALUES(5,'run_at','02:00');
INSERT INTO "settings" VALUES(6,'receipts','assumed');
INSERT INTO "settings" VALUES(7,'horizon_days','');
INSERT INTO "settings" VALUES(8,'expedite_days','10');
INSERT INTO "settings" VALUES(9,'postpone_days','7');
INSERT INTO "settings" VALUES(10,'reduce_share','0.05');
INSERT INTO "settings" VALUES(11,'rule','rsm-guarded');
INSERT INTO "settings" VALUES(12,'holding_rate','0.2');
INSERT INTO "settings" VALUES(13,'days_per_year','365');
INSERT INTO "settings" VALUES(14,'period_days','7');
INSERT INTO "settings" VALUES(15,'max_cover_days','');
INSERT INTO "settings" VALUES(16,'merge_last_lot','no');
INSERT INTO "settings" VALUES(17,'change_cost','0');
INSERT INTO "settings" VALUES(18,'max_ahead_value','');
INSERT INTO "settings" VALUES(19,'currency','');
INSERT INTO "settings" VALUES(20,'date_order','');
INSERT INTO "settings" VALUES(21,'decimal','');
INSERT INTO "settings" VALUES(22,'report_folder','');
INSERT INTO "settings" VALUES(23,'mail_to','');
INSERT INTO "settings" VALUES(24,'mail_from','');
INSERT INTO "settings" VALUES(25,'smtp_host','');
INSERT INTO "settings" VALUES(26,'smtp_port','587');
INSERT INTO "settings" VALUES(27,'smtp_security','starttls');
INSERT INTO "settings" VALUES(28,'smtp_user','');
INSERT INTO "settings" VALUES(29,'timezone','UTC');
CREATE TABLE stock_points (
	id INTEGER NOT NULL, 
	item_id INTEGER NOT NULL, 
	location_id INTEGER NOT NULL, 
	created_after_run BIGINT NOT NULL, 
	on_hand BIGINT NOT NULL, 
	settled_through INTEGER NOT NULL, 
	orders_placed INTEGER NOT NULL, 
	levels TEXT, 
	accrual_terms_id BIGINT NOT NULL, 
	counted_through INTEGER NOT NULL, 
	counts TEXT, 
	"plan" TEXT, 
	last_need INTEGER NOT NULL, 
	wake_on INTEGER NOT NULL, 
	planned_in_run BIGINT NOT NULL, 
	CONSTRAINT pk_stock_points PRIMARY KEY (id), 
	CONSTRAINT ck_stock_points_stock_not_negative CHECK (on_hand >= 0), 
	CONSTRAINT fk_stock_points_item_id FOREIGN KEY(item_id) REFERENCES items (id), 
	CONSTRAINT fk_stock_points_location_id FOREIGN KEY(location_id) REFERENCES locations (id), 
	CONSTRAINT uq_stock_points_item_id_location_id UNIQUE (item_id, location_id)
);
INSERT INTO "stock_points" VALUES(1,1,1,0,30000000,740051,1,'[[[null,30000000]],[]]',1,740050,'[[[740047,30000000,0,0],[740050,-100000000,0,0]],[]]','[[740059,100000000,740058]]',740059,740058,5);
INSERT INTO "stock_points" VALUES(2,2,1,0,130000000,740051,1,'[[[null,130000000]],[]]',2,740050,'[[[740047,30000000,0,0],[740050,100000000,0,0]],[]]',NULL,740059,740058,5);
INSERT INTO "stock_points" VALUES(3,3,1,0,130000000,740051,1,'[[[null,130000000]],[]]',3,740050,'[[[740047,30000000,0,0],[740050,130000000,0,0]],[]]',NULL,693596,3651695,5);
CREATE TABLE terms (
	id INTEGER NOT NULL, 
	item_id INTEGER NOT NULL, 
	valid_from INTEGER NOT NULL, 
	replaced_on INTEGER, 
	supplier TEXT NOT NULL, 
	price BIGINT NOT NULL, 
	order_cost BIGINT NOT NULL, 
	holding_rate BIGINT NOT NULL, 
	holding_cost BIGINT, 
	days_per_year INTEGER NOT NULL, 
	lead_days INTEGER NOT NULL, 
	min_qty BIGINT NOT NULL, 
	multiple BIGINT, 
	max_qty BIGINT, 
	rule TEXT NOT NULL, 
	period_days INTEGER NOT NULL, 
	max_cover_days INTEGER, 
	merge_last_lot BOOLEAN NOT NULL, 
	change_cost BIGINT NOT NULL, 
	max_ahead_value BIGINT, 
	retired BOOLEAN NOT NULL, 
	safety_stock BIGINT NOT NULL, 
	site_safety_stocks TEXT, 
	own TEXT NOT NULL, 
	entered_by TEXT NOT NULL, 
	CONSTRAINT pk_terms PRIMARY KEY (id), 
	CONSTRAINT fk_terms_item_id FOREIGN KEY(item_id) REFERENCES items (id)
);
INSERT INTO "terms" VALUES(1,1,693596,NULL,'',10000000,100000000,200000000,1000000000,365,1,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','tester');
INSERT INTO "terms" VALUES(2,2,693596,NULL,'',10000000,100000000,200000000,1000000000,365,1,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','tester');
INSERT INTO "terms" VALUES(3,3,693596,NULL,'',10000000,100000000,200000000,1000000000,365,1,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','tester');
CREATE INDEX ix_runs_day ON runs (day);
CREATE INDEX ix_terms_item_id ON terms (item_id);
CREATE INDEX ix_demands_for_planning ON demands (stock_point_id, active, due, id, quantity, project_id, active_from, withdrawn_on, issued, issued_on, on_time);
CREATE INDEX ix_orders_ordered_on ON orders (ordered_on);
CREATE INDEX ix_orders_stock_point_id_status ON orders (stock_point_id, status);
CREATE INDEX ix_plans_stock_point_id_day ON plans (stock_point_id, day);
CREATE INDEX ix_postings_day ON postings (day);
CREATE INDEX ix_events_stock_point_id ON events (stock_point_id);
COMMIT;
