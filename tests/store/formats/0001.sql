-- A generated company in format 0001. Never edit it: later releases must open it as it is.
PRAGMA journal_mode = WAL;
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
INSERT INTO "books" VALUES(1,740052,740052,13,740051,5,'planner 1.0.0, holidays 0.111','[1360000000000000000000000000000000, 8227785795945205479452076000000, 986470828273972602739728000000]');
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
INSERT INTO "deliveries" VALUES(1,'folder',740052,6,6,1,'2026-12-20T08:03:34+00:00',NULL);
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
INSERT INTO "demands" VALUES(1,'PD-000001',1,5,1,150000000,740044,'först',0,0,0,740041,740041,740041,'tester','2026-12-20T08:03:33+00:00',0,NULL,0,150000000,740044,1);
INSERT INTO "demands" VALUES(2,'G2',1,5,1,900000000,740139,NULL,0,0,0,740041,740041,740041,'tester','2026-12-20T08:03:34+00:00',0,740045,0,0,NULL,NULL);
INSERT INTO "demands" VALUES(3,'S1',1,2,2,300000000,740043,NULL,0,0,0,740041,740041,740041,'tester','2026-12-20T08:03:34+00:00',0,740045,0,0,740043,0);
INSERT INTO "demands" VALUES(4,'PD-000002',1,4,2,20000000,740042,NULL,0,0,0,740041,740041,740041,'tester','2026-12-20T08:03:34+00:00',0,NULL,1,0,740042,0);
INSERT INTO "demands" VALUES(5,'PD-000003',1,4,2,50000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-20T08:03:34+00:00',0,NULL,1,0,NULL,NULL);
INSERT INTO "demands" VALUES(6,'PD-000004',1,4,NULL,12000000,739922,NULL,1,0,1,739917,739917,740041,'tester','2026-12-20T08:03:34+00:00',0,NULL,0,0,NULL,NULL);
INSERT INTO "demands" VALUES(7,'PD-000005',1,1,NULL,7000000,740076,NULL,0,0,1,740041,740041,740041,'tester','2026-12-20T08:03:34+00:00',0,NULL,1,0,NULL,NULL);
INSERT INTO "demands" VALUES(8,'G2',2,5,1,900000000,740125,NULL,0,0,0,740045,740041,740045,'tester','2026-12-20T08:03:34+00:00',5,NULL,1,0,NULL,NULL);
INSERT INTO "demands" VALUES(9,'S1',2,2,2,300000000,740043,NULL,0,1,0,740045,740041,740045,'tester','2026-12-20T08:03:34+00:00',5,NULL,0,0,NULL,NULL);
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
INSERT INTO "events" VALUES(1,NULL,NULL,740041,'setting changed: closed_days','tester','2026-12-20T08:03:33+00:00',0);
INSERT INTO "events" VALUES(2,2,NULL,740041,'terms changed','tester','2026-12-20T08:03:33+00:00',0);
INSERT INTO "events" VALUES(3,3,NULL,740041,'terms changed','tester','2026-12-20T08:03:33+00:00',0);
INSERT INTO "events" VALUES(4,2,NULL,740041,'stock counted: 40.5','tester','2026-12-20T08:03:33+00:00',0);
INSERT INTO "events" VALUES(5,4,1,740041,'PL-000001 entered: 50 due 2027-03-16','tester','2026-12-20T08:03:34+00:00',0);
INSERT INTO "events" VALUES(6,2,2,740045,'PL-000002 received: 100 of 500, closed short','tester','2026-12-20T08:03:34+00:00',5);
INSERT INTO "events" VALUES(7,1,NULL,740045,'terms changed','tester','2026-12-20T08:03:34+00:00',5);
INSERT INTO "events" VALUES(8,5,NULL,740045,'terms changed','tester','2026-12-20T08:03:34+00:00',5);
INSERT INTO "events" VALUES(9,4,1,740045,'PL-000001 changed from 50 due 2027-03-16 to 50 due 2027-04-20','tester','2026-12-20T08:03:34+00:00',5);
INSERT INTO "events" VALUES(10,4,4,740045,'PL-000004 receipt undone: 20 to come','tester','2026-12-20T08:03:34+00:00',5);
CREATE TABLE imports (
	id INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	fingerprint TEXT NOT NULL, 
	day INTEGER NOT NULL, 
	CONSTRAINT pk_imports PRIMARY KEY (id), 
	CONSTRAINT uq_imports_kind_fingerprint UNIQUE (kind, fingerprint)
);
INSERT INTO "imports" VALUES(1,'demands','c91ad456f041eae225336cd693c76211',740041);
CREATE TABLE items (
	id INTEGER NOT NULL, 
	code TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	name TEXT NOT NULL, 
	unit TEXT NOT NULL, 
	CONSTRAINT pk_items PRIMARY KEY (id), 
	CONSTRAINT uq_items_key UNIQUE ("key")
);
INSERT INTO "items" VALUES(1,'GIPS','gips','Gipsskiva 13 mm, två lager','st');
INSERT INTO "items" VALUES(2,'SKRUV','skruv','','');
INSERT INTO "items" VALUES(3,'REGEL','regel','','');
CREATE TABLE locations (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	CONSTRAINT pk_locations PRIMARY KEY (id), 
	CONSTRAINT uq_locations_key UNIQUE ("key")
);
INSERT INTO "locations" VALUES(1,'main','main');
INSERT INTO "locations" VALUES(2,'Norr','norr');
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
INSERT INTO "movements" VALUES(1,2,740041,'count',40500000,NULL,NULL);
INSERT INTO "movements" VALUES(2,2,740041,'assumed receipt',500000000,2,NULL);
INSERT INTO "movements" VALUES(3,3,740041,'assumed receipt',500000000,3,NULL);
INSERT INTO "movements" VALUES(4,4,740042,'assumed receipt',20000000,4,NULL);
INSERT INTO "movements" VALUES(5,4,740042,'issue',-20000000,NULL,4);
INSERT INTO "movements" VALUES(6,2,740043,'issue',-300000000,NULL,3);
INSERT INTO "movements" VALUES(7,5,740044,'assumed receipt',126000000,5,NULL);
INSERT INTO "movements" VALUES(8,5,740044,'assumed receipt',42000000,6,NULL);
INSERT INTO "movements" VALUES(9,5,740044,'issue',-150000000,NULL,1);
INSERT INTO "movements" VALUES(10,2,740045,'confirmed receipt',100000000,2,NULL);
INSERT INTO "movements" VALUES(11,2,740045,'return',159500000,NULL,3);
INSERT INTO "movements" VALUES(12,2,740045,'reversal',-500000000,2,NULL);
INSERT INTO "movements" VALUES(13,4,740045,'return',20000000,NULL,4);
INSERT INTO "movements" VALUES(14,4,740045,'reversal',-20000000,4,NULL);
INSERT INTO "movements" VALUES(15,2,740045,'return',140500000,NULL,3);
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
INSERT INTO "orders" VALUES(1,4,1,4,NULL,740041,'[[2,50000000]]',0,0,50000000,740091,'open',0,NULL,NULL,0,'PO-7',NULL,NULL);
INSERT INTO "orders" VALUES(2,2,1,3,1,740041,'[[null,200000000],[2,300000000]]',0,0,500000000,740041,'closed',100000000,740041,'[[740041,100000000,"confirmed receipt"]]',1,NULL,NULL,'{"on_hand":40500000,"demand":300000000,"safety_stock":100000000,"open_orders":[],"days":[740041,740043],"needs":[59500000,300000000],"due":740041,"rule_quantity":359500000,"damped":false,"sized_quantity":359500000,"loads":[500000000],"covers":[[3,300000000]],"for_safety_stock":59500000}');
INSERT INTO "orders" VALUES(3,3,1,3,1,740041,'[[null,500000000]]',0,0,500000000,740041,'received',500000000,740041,'[[740041,500000000,"assumed receipt"]]',0,NULL,NULL,'{"on_hand":0,"demand":0,"safety_stock":50000000,"open_orders":[],"days":[740041],"needs":[50000000],"due":740041,"rule_quantity":50000000,"damped":false,"sized_quantity":50000000,"loads":[500000000],"covers":[],"for_safety_stock":50000000}');
INSERT INTO "orders" VALUES(4,4,2,4,1,740041,'[[2,20000000]]',0,0,20000000,740042,'open',0,NULL,NULL,1,NULL,NULL,'{"on_hand":0,"demand":70000000,"safety_stock":0,"open_orders":[[1,50000000,740056]],"days":[740042],"needs":[20000000],"due":740042,"rule_quantity":20000000,"damped":false,"sized_quantity":20000000,"loads":[20000000],"covers":[[4,20000000]],"for_safety_stock":0}');
INSERT INTO "orders" VALUES(5,5,1,1,2,740042,'[[1,126000000]]',0,0,126000000,740044,'received',126000000,740044,'[[740044,126000000,"assumed receipt"]]',0,NULL,NULL,'{"on_hand":0,"demand":1050000000,"safety_stock":0,"open_orders":[],"days":[740044,740139],"needs":[150000000,900000000],"due":740044,"rule_quantity":150000000,"damped":false,"sized_quantity":150000000,"loads":[126000000,42000000],"covers":[[1,126000000]],"for_safety_stock":0}');
INSERT INTO "orders" VALUES(6,5,2,1,2,740042,'[[1,42000000]]',0,0,42000000,740044,'received',42000000,740044,'[[740044,42000000,"assumed receipt"]]',0,NULL,NULL,'{"on_hand":0,"demand":1050000000,"safety_stock":0,"open_orders":[],"days":[740044,740139],"needs":[150000000,900000000],"due":740044,"rule_quantity":150000000,"damped":false,"sized_quantity":150000000,"loads":[126000000,42000000],"covers":[[1,24000000],[2,18000000]],"for_safety_stock":0}');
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
INSERT INTO "plans" VALUES(1,1,1,740041,1,'[[740076,42000000,740072]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(2,5,1,740041,1,'[[740044,168000000,740042],[740139,882000000,740135]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(3,5,2,740042,1,'[[740139,882000000,740135]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(4,4,6,740045,4,'[[740056,50000000,740055,false,true]]',1,50000000,1.0,NULL,'PL-000001 changed from 50 due 2027-03-16 to 50 due 2027-04-20; PL-000004 receipt undone: 20 to come');
INSERT INTO "plans" VALUES(5,5,6,740045,5,'[[740125,882000000,740121]]',2,1764000000,1.0,1,'G2 changed to 900 due 2027-05-24 for Skola; terms changed');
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
INSERT INTO "postings" VALUES(1,4,740041,2,4,1,200000000,50000000,0,0,0,0,0);
INSERT INTO "postings" VALUES(2,2,740041,2,3,1,18000000,300000000,0,0,0,0,0);
INSERT INTO "postings" VALUES(3,2,740041,NULL,3,0,12000000,200000000,0,0,0,0,0);
INSERT INTO "postings" VALUES(4,3,740041,NULL,3,1,30000000,500000000,0,0,0,0,0);
INSERT INTO "postings" VALUES(5,4,740041,2,4,1,200000000,20000000,0,0,0,0,0);
INSERT INTO "postings" VALUES(6,2,740041,2,3,0,0,0,300000000,0,0,0,0);
INSERT INTO "postings" VALUES(7,2,740041,NULL,3,0,0,0,240500000,0,0,0,0);
INSERT INTO "postings" VALUES(8,3,740041,NULL,3,0,0,0,500000000,0,0,0,0);
INSERT INTO "postings" VALUES(9,5,740042,1,1,2,900000000,168000000,0,0,0,0,0);
INSERT INTO "postings" VALUES(10,4,740042,2,4,0,0,0,0,0,20000000,1,0);
INSERT INTO "postings" VALUES(11,2,740043,2,3,0,0,0,-300000000,0,300000000,1,0);
INSERT INTO "postings" VALUES(12,5,740044,1,1,0,0,0,18000000,0,150000000,1,0);
INSERT INTO "postings" VALUES(13,2,740045,2,3,0,0,-240000000,0,0,-159500000,0,1);
INSERT INTO "postings" VALUES(14,2,740045,NULL,3,0,0,-160000000,0,0,0,0,0);
INSERT INTO "postings" VALUES(15,4,740045,2,4,0,0,0,0,0,-20000000,0,1);
INSERT INTO "postings" VALUES(16,2,740045,2,3,0,0,0,0,0,-140500000,0,0);
INSERT INTO "postings" VALUES(17,2,740045,NULL,3,0,0,0,-100000000,0,0,0,0);
INSERT INTO "postings" VALUES(18,4,740045,2,4,0,0,0,0,20000000,0,0,0);
INSERT INTO "postings" VALUES(19,5,740045,1,1,0,0,0,-18000000,0,0,0,0);
INSERT INTO "postings" VALUES(20,5,740045,1,5,0,0,0,18000000,0,0,0,0);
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
INSERT INTO "projects" VALUES(1,'Skola','skola',2,740316);
INSERT INTO "projects" VALUES(2,'Depot','depot',1,NULL);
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
INSERT INTO "runs" VALUES(1,740041,'ok','hand','2026-12-20T08:03:34+00:00','2026-12-20T08:03:34+00:00',5,3,0,0,740040,'0','0',NULL);
INSERT INTO "runs" VALUES(2,740042,'ok','hand','2026-12-20T08:03:34+00:00','2026-12-20T08:03:34+00:00',3,2,0,0,740041,'46000','13',NULL);
INSERT INTO "runs" VALUES(3,740043,'ok','hand','2026-12-20T08:03:34+00:00','2026-12-20T08:03:34+00:00',1,0,0,0,740042,'90000','13',NULL);
INSERT INTO "runs" VALUES(4,740044,'ok','hand','2026-12-20T08:03:34+00:00','2026-12-20T08:03:34+00:00',1,0,0,0,740043,'0','9',NULL);
INSERT INTO "runs" VALUES(5,740045,'ok','hand','2026-12-20T08:03:34+00:00','2026-12-20T08:03:34+00:00',1,0,0,0,740044,'0','97',NULL);
INSERT INTO "runs" VALUES(6,740045,'ok','hand','2026-12-20T08:03:34+00:00','2026-12-20T08:03:34+00:00',4,0,3,1814000000,740044,'0','0',NULL);
INSERT INTO "runs" VALUES(7,740046,'ok','hand','2026-12-20T08:03:34+00:00','2026-12-20T08:03:34+00:00',3,0,0,0,740045,'0','99',NULL);
INSERT INTO "runs" VALUES(8,740047,'ok','hand','2026-12-20T08:03:34+00:00','2026-12-20T08:03:34+00:00',1,0,0,0,740046,'0','99',NULL);
INSERT INTO "runs" VALUES(9,740048,'ok','hand','2026-12-20T08:03:34+00:00','2026-12-20T08:03:34+00:00',1,0,0,0,740047,'0','98',NULL);
INSERT INTO "runs" VALUES(10,740049,'ok','hand','2026-12-20T08:03:34+00:00','2026-12-20T08:03:34+00:00',1,0,0,0,740048,'0','99',NULL);
INSERT INTO "runs" VALUES(11,740050,'ok','hand','2026-12-20T08:03:34+00:00','2026-12-20T08:03:34+00:00',1,0,0,0,740049,'0','98',NULL);
INSERT INTO "runs" VALUES(12,740051,'ok','hand','2026-12-20T08:03:34+00:00','2026-12-20T08:03:34+00:00',1,0,0,0,740050,'0','99',NULL);
INSERT INTO "runs" VALUES(13,740052,'ok','schedule','2026-12-20T08:03:34+00:00','2026-12-20T08:03:34+00:00',1,0,0,0,740051,'0','99',NULL);
CREATE TABLE settings (
	id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT pk_settings PRIMARY KEY (id), 
	CONSTRAINT uq_settings_key UNIQUE ("key")
);
INSERT INTO "settings" VALUES(2,'workdays','mon-fri');
INSERT INTO "settings" VALUES(3,'holidays','');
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
INSERT INTO "settings" VALUES(20,'date_order','');
INSERT INTO "settings" VALUES(21,'decimal','');
INSERT INTO "settings" VALUES(23,'mail_to','');
INSERT INTO "settings" VALUES(24,'mail_from','');
INSERT INTO "settings" VALUES(25,'smtp_host','');
INSERT INTO "settings" VALUES(26,'smtp_port','587');
INSERT INTO "settings" VALUES(27,'smtp_security','starttls');
INSERT INTO "settings" VALUES(28,'smtp_user','');
INSERT INTO "settings" VALUES(29,'timezone','Europe/Stockholm');
INSERT INTO "settings" VALUES(30,'currency','SEK');
INSERT INTO "settings" VALUES(31,'closed_days','2027-03-26');
INSERT INTO "settings" VALUES(32,'report_folder','');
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
INSERT INTO "stock_points" VALUES(1,1,1,0,0,740044,0,NULL,1,693596,NULL,'[[740076,42000000,740072]]',740076,740072,6);
INSERT INTO "stock_points" VALUES(2,2,1,0,140500000,740045,1,'[[[null,140500000]],[]]',3,740040,'[[[740040,40500000,0,0]],[]]',NULL,693596,3651695,7);
INSERT INTO "stock_points" VALUES(3,2,2,0,500000000,740041,1,'[[[null,500000000]],[]]',3,693596,NULL,NULL,693596,3651695,2);
INSERT INTO "stock_points" VALUES(4,3,1,0,0,740051,2,'[[],[[2,20000000]]]',4,693596,NULL,'[[740056,50000000,740055,false,true]]',740056,740053,13);
INSERT INTO "stock_points" VALUES(5,1,2,0,18000000,740045,2,'[[[1,18000000]],[]]',5,693596,NULL,'[[740125,882000000,740121]]',740125,740121,7);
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
INSERT INTO "terms" VALUES(1,1,693596,740045,'Bygg',89500000,450000000,200000000,NULL,365,2,0,42000000,126000000,'rsm-guarded',7,NULL,0,20000000,NULL,0,0,NULL,'change_cost','tester');
INSERT INTO "terms" VALUES(2,2,693596,740041,'',125000,30000000,200000000,123456,365,0,500000000,NULL,NULL,'ww',7,NULL,0,0,NULL,0,100000000,NULL,'rule','tester');
INSERT INTO "terms" VALUES(3,2,740041,NULL,'',125000,30000000,200000000,123456,365,0,500000000,NULL,NULL,'ww',7,NULL,0,0,NULL,0,100000000,'{"2":50000000}','rule','tester');
INSERT INTO "terms" VALUES(4,3,693596,NULL,'',41000000,200000000,200000000,NULL,365,1,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','tester');
INSERT INTO "terms" VALUES(5,1,740045,NULL,'Bygg',92000000,450000000,200000000,NULL,365,2,0,42000000,126000000,'rsm-guarded',7,NULL,0,20000000,NULL,0,0,NULL,'change_cost','tester');
CREATE INDEX ix_runs_day ON runs (day);
CREATE INDEX ix_terms_item_id ON terms (item_id);
CREATE INDEX ix_demands_for_planning ON demands (stock_point_id, active, due, id, quantity, project_id, active_from, withdrawn_on, issued, issued_on, on_time);
CREATE INDEX ix_orders_ordered_on ON orders (ordered_on);
CREATE INDEX ix_orders_stock_point_id_status ON orders (stock_point_id, status);
CREATE INDEX ix_plans_stock_point_id_day ON plans (stock_point_id, day);
CREATE INDEX ix_postings_day ON postings (day);
CREATE INDEX ix_events_stock_point_id ON events (stock_point_id);
COMMIT;
