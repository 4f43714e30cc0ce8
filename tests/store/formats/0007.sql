-- A generated company in format 0007. Never edit it: later releases must open it as it is.
PRAGMA journal_mode = WAL;
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0007');
CREATE TABLE answers (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	request TEXT NOT NULL, 
	answer TEXT NOT NULL, 
	at TEXT NOT NULL, 
	CONSTRAINT pk_answers PRIMARY KEY (id), 
	CONSTRAINT uq_answers_user_id_key UNIQUE (user_id, "key"), 
	CONSTRAINT fk_answers_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
CREATE TABLE attempts (
	id INTEGER NOT NULL, 
	digest TEXT NOT NULL, 
	at TEXT NOT NULL, 
	CONSTRAINT pk_attempts PRIMARY KEY (id)
);
CREATE TABLE books (
	id INTEGER NOT NULL, 
	open_day INTEGER, 
	last_run_day INTEGER, 
	last_run_id BIGINT NOT NULL, 
	settled_through INTEGER NOT NULL, 
	last_ref_number BIGINT NOT NULL, 
	planned_with TEXT NOT NULL, 
	running_costs TEXT NOT NULL, last_entry_day INTEGER, 
	CONSTRAINT pk_books PRIMARY KEY (id), 
	CONSTRAINT ck_books_one_row CHECK (id = 1)
);
INSERT INTO "books" VALUES(1,740052,740052,12,740051,6,'planner 1.1.0, holidays 0.111','[200000000000000000000000000000000, 37057876712328767123290890000000, 20424315068493150684931630000000]',740041);
CREATE TABLE changes (
	id INTEGER NOT NULL, 
	user_name TEXT NOT NULL, 
	at TEXT NOT NULL, 
	what TEXT NOT NULL, 
	subject TEXT NOT NULL, 
	CONSTRAINT pk_changes PRIMARY KEY (id)
);
CREATE TABLE credentials (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	created_at TEXT NOT NULL, 
	expires_at TEXT, 
	CONSTRAINT pk_credentials PRIMARY KEY (id), 
	CONSTRAINT uq_credentials_digest UNIQUE (digest), 
	CONSTRAINT fk_credentials_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "credentials" VALUES(1,1,'link','ea0f2f821307ef49c9aba2a55ced3300a80463ec11e13d07be9475fe9fe5bd35','2026-12-21T04:45:09+00:00','2026-12-23T04:45:09+00:00');
INSERT INTO "credentials" VALUES(2,1,'token','d644039ef91961a36c2a9aa23792395edd76d679f8b3d8f7c52331d8810602b7','2026-12-21T04:45:09+00:00',NULL);
CREATE TABLE deliveries (
	id INTEGER NOT NULL, 
	supplier_id INTEGER NOT NULL, 
	location_id INTEGER NOT NULL, 
	due INTEGER NOT NULL, 
	cost BIGINT NOT NULL, 
	free_above BIGINT, 
	booked TEXT NOT NULL, 
	has_come BOOLEAN NOT NULL, 
	lines INTEGER NOT NULL, 
	value TEXT NOT NULL, 
	is_unsent BOOLEAN NOT NULL, 
	versions INTEGER NOT NULL, 
	sent TEXT, 
	sent_at TEXT, 
	sent_to TEXT, 
	sending_at TEXT, 
	CONSTRAINT pk_deliveries PRIMARY KEY (id), 
	CONSTRAINT fk_deliveries_supplier_id FOREIGN KEY(supplier_id) REFERENCES suppliers (id), 
	CONSTRAINT fk_deliveries_location_id FOREIGN KEY(location_id) REFERENCES locations (id), 
	CONSTRAINT uq_deliveries_supplier_id_location_id_due UNIQUE (supplier_id, location_id, due)
);
INSERT INTO "deliveries" VALUES(1,1,2,740044,90000000,30000000000,'[[[5,1,2],34685466],[[4,1,1],55314534]]',0,3,'1383000',0,1,'[[2,80000000],[3,50000000],[4,100000000]]','2026-12-21T04:45:10+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(2,1,2,740051,90000000,30000000000,'[[[4,1,1],0]]',0,1,'3400000',1,0,NULL,NULL,NULL,NULL);
CREATE TABLE "demands" (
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
	owed_from INTEGER, 
	their_ref TEXT, 
	source_id INTEGER, 
	task_id INTEGER, 
	days_before BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT pk_demands PRIMARY KEY (id), 
	CONSTRAINT fk_demands_source_id FOREIGN KEY(source_id) REFERENCES sources (id), 
	CONSTRAINT fk_demands_project_id FOREIGN KEY(project_id) REFERENCES projects (id), 
	CONSTRAINT ck_demands_issued_once CHECK (quantity > 0 AND issued >= 0 AND issued <= quantity), 
	CONSTRAINT uq_demands_ref_revision UNIQUE (ref, revision), 
	CONSTRAINT fk_demands_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_demands_task_id FOREIGN KEY(task_id) REFERENCES tasks (id)
);
INSERT INTO "demands" VALUES(1,'PD-000001',1,4,1,95000000,740044,NULL,0,0,0,740041,740041,740041,'tester','2026-12-21T04:45:09+00:00',0,NULL,0,95000000,740044,1,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(2,'PD-000002',1,5,1,130000000,740049,NULL,0,0,0,740041,740041,740041,'tester','2026-12-21T04:45:09+00:00',0,NULL,0,130000000,740049,1,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(3,'PD-000003',1,4,1,400000000,740055,NULL,0,0,0,740041,740041,740041,'tester','2026-12-21T04:45:09+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,1,1);
INSERT INTO "demands" VALUES(4,'PD-000004',1,2,NULL,300000000,740121,NULL,0,0,0,740041,740041,740041,'tester','2026-12-21T04:45:09+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(5,'PD-000005',1,3,NULL,500000000,740045,NULL,0,0,1,740041,740041,740041,'tester','2026-12-21T04:45:09+00:00',0,NULL,0,500000000,740045,1,NULL,'7',1,NULL,0);
INSERT INTO "demands" VALUES(6,'PD-000006',1,3,NULL,200000000,740059,NULL,0,0,1,740041,740041,740041,'tester','2026-12-21T04:45:09+00:00',0,NULL,1,0,NULL,NULL,NULL,'7',1,NULL,0);
CREATE TABLE dispatches (
	id INTEGER NOT NULL, 
	channel TEXT NOT NULL, 
	day INTEGER NOT NULL, 
	after_order BIGINT NOT NULL, 
	last_order BIGINT NOT NULL, 
	attempts INTEGER NOT NULL, 
	delivered_at TEXT, 
	error TEXT, 
	recipients TEXT, 
	CONSTRAINT pk_dispatches PRIMARY KEY (id), 
	CONSTRAINT uq_dispatches_channel_day_last_order UNIQUE (channel, day, last_order)
);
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
INSERT INTO "events" VALUES(1,5,2,740044,'Purchase order DL-000001 placed by hand','tester','2026-12-21T04:45:10+00:00',4);
INSERT INTO "events" VALUES(2,5,3,740044,'Purchase order DL-000001 placed by hand','tester','2026-12-21T04:45:10+00:00',4);
INSERT INTO "events" VALUES(3,4,4,740044,'Purchase order DL-000001 placed by hand','tester','2026-12-21T04:45:10+00:00',4);
INSERT INTO "events" VALUES(4,5,2,740044,'PL-000002 received: 80 of 80','tester','2026-12-21T04:45:10+00:00',4);
INSERT INTO "events" VALUES(5,5,3,740044,'PL-000003 received: 50 of 50','tester','2026-12-21T04:45:10+00:00',4);
INSERT INTO "events" VALUES(6,4,4,740044,'PL-000004 received: 100 of 100','tester','2026-12-21T04:45:10+00:00',4);
INSERT INTO "events" VALUES(7,3,NULL,740045,'stock counted: 620','tester','2026-12-21T04:45:10+00:00',4);
INSERT INTO "events" VALUES(8,3,NULL,740045,'5 transferred from main to norr','tester','2026-12-21T04:45:10+00:00',4);
INSERT INTO "events" VALUES(9,6,NULL,740045,'5 transferred from main to norr','tester','2026-12-21T04:45:10+00:00',4);
INSERT INTO "events" VALUES(10,3,1,740045,'PL-000001 returned: 5','tester','2026-12-21T04:45:10+00:00',4);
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
	unit TEXT NOT NULL, words TEXT, 
	CONSTRAINT pk_items PRIMARY KEY (id), 
	CONSTRAINT uq_items_key UNIQUE ("key")
);
INSERT INTO "items" VALUES(1,'GIPS','gips','Gipsskiva 13 mm','st','gips gipsskiva 13 mm');
INSERT INTO "items" VALUES(2,'REGEL','regel','','','regel');
INSERT INTO "items" VALUES(3,'SKRUV','skruv','','','skruv');
CREATE TABLE locations (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, address TEXT, 
	CONSTRAINT pk_locations PRIMARY KEY (id), 
	CONSTRAINT uq_locations_key UNIQUE ("key")
);
INSERT INTO "locations" VALUES(1,'main','main',NULL);
INSERT INTO "locations" VALUES(2,'norr','norr','Kaj 2');
CREATE TABLE movements (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	day INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	quantity BIGINT NOT NULL, 
	order_id INTEGER, 
	demand_id INTEGER, happened_on INTEGER, 
	CONSTRAINT pk_movements PRIMARY KEY (id), 
	CONSTRAINT fk_movements_demand_id FOREIGN KEY(demand_id) REFERENCES demands (id), 
	CONSTRAINT fk_movements_order_id FOREIGN KEY(order_id) REFERENCES orders (id), 
	CONSTRAINT fk_movements_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id)
);
INSERT INTO "movements" VALUES(1,3,740041,'assumed receipt',800000000,1,NULL,NULL);
INSERT INTO "movements" VALUES(2,5,740044,'receipt',80000000,2,NULL,NULL);
INSERT INTO "movements" VALUES(3,5,740044,'receipt',50000000,3,NULL,NULL);
INSERT INTO "movements" VALUES(4,4,740044,'receipt',100000000,4,NULL,NULL);
INSERT INTO "movements" VALUES(5,3,740045,'count',-180000000,NULL,NULL,740045);
INSERT INTO "movements" VALUES(6,3,740045,'transfer',-5000000,NULL,NULL,740045);
INSERT INTO "movements" VALUES(7,6,740045,'transfer',5000000,NULL,NULL,740045);
INSERT INTO "movements" VALUES(8,3,740045,'supplier return',-5000000,1,NULL,740045);
INSERT INTO "movements" VALUES(9,4,740044,'issue',-95000000,NULL,1,NULL);
INSERT INTO "movements" VALUES(10,3,740045,'issue',-500000000,NULL,5,NULL);
INSERT INTO "movements" VALUES(11,5,740049,'issue',-130000000,NULL,2,NULL);
INSERT INTO "movements" VALUES(12,4,740051,'assumed receipt',400000000,5,NULL,NULL);
CREATE TABLE "orders" (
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
	assumed_on INTEGER, 
	assumed BIGINT DEFAULT '0' NOT NULL, 
	awaited_through INTEGER DEFAULT '0' NOT NULL, 
	doubt TEXT, 
	returned BIGINT DEFAULT '0' NOT NULL, 
	source_id INTEGER, 
	rebate BIGINT DEFAULT '0' NOT NULL, 
	meant_for INTEGER, 
	delivery_id INTEGER, 
	placed_with BIGINT, 
	CONSTRAINT pk_orders PRIMARY KEY (id), 
	CONSTRAINT fk_orders_terms_id FOREIGN KEY(terms_id) REFERENCES terms (id), 
	CONSTRAINT ck_orders_quantities CHECK (quantity > 0 AND received >= 0), 
	CONSTRAINT uq_orders_stock_point_id_sequence UNIQUE (stock_point_id, sequence), 
	CONSTRAINT fk_orders_source_id FOREIGN KEY(source_id) REFERENCES sources (id), 
	CONSTRAINT fk_orders_run_id FOREIGN KEY(run_id) REFERENCES runs (id), 
	CONSTRAINT fk_orders_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_orders_delivery_id FOREIGN KEY(delivery_id) REFERENCES deliveries (id)
);
INSERT INTO "orders" VALUES(1,3,1,3,1,740041,'[[null,800000000]]',0,0,800000000,740041,'received',800000000,740041,NULL,0,NULL,NULL,'{"on_hand":0,"demand":700000000,"safety_stock":100000000,"open_orders":[],"days":[740041,740045,740059],"needs":[100000000,500000000,200000000],"due":740041,"rule_quantity":800000000,"damped":false,"sized_quantity":800000000,"loads":[800000000],"covers":[[5,500000000],[6,200000000]],"for_safety_stock":100000000}',740041,800000000,740040,NULL,5000000,NULL,0,NULL,NULL,NULL);
INSERT INTO "orders" VALUES(2,5,1,2,2,740042,'[[1,80000000]]',0,0,80000000,740044,'received',80000000,740044,'[[740044,80000000,740044]]',1,NULL,NULL,'{"on_hand":0,"demand":130000000,"safety_stock":0,"open_orders":[],"days":[740049],"needs":[130000000],"due":740044,"rule_quantity":130000000,"damped":false,"sized_quantity":130000000,"loads":[80000000,50000000],"covers":[[2,80000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":1,"is_free":false}}',NULL,0,740041,NULL,0,NULL,0,740049,1,1);
INSERT INTO "orders" VALUES(3,5,2,2,2,740042,'[[1,50000000]]',0,0,50000000,740044,'received',50000000,740044,'[[740044,50000000,740044]]',1,NULL,NULL,'{"on_hand":0,"demand":130000000,"safety_stock":0,"open_orders":[],"days":[740049],"needs":[130000000],"due":740044,"rule_quantity":130000000,"damped":false,"sized_quantity":130000000,"loads":[80000000,50000000],"covers":[[2,50000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":1,"is_free":false}}',NULL,0,740041,NULL,0,NULL,0,740049,1,1);
INSERT INTO "orders" VALUES(4,4,1,1,3,740043,'[[1,100000000]]',0,0,100000000,740044,'received',100000000,740044,'[[740044,100000000,740044]]',1,NULL,NULL,'{"on_hand":0,"demand":495000000,"safety_stock":0,"open_orders":[],"days":[740044,740051],"needs":[95000000,400000000],"due":740044,"rule_quantity":95000000,"damped":false,"sized_quantity":95000000,"loads":[100000000],"covers":[[1,95000000],[3,5000000]],"for_safety_stock":0,"delivery":{"on_its_way":true,"other_items":0,"is_free":false}}',NULL,0,740042,NULL,0,NULL,7000000,740044,1,1);
INSERT INTO "orders" VALUES(5,4,2,1,10,740050,'[[1,395000000],[null,5000000]]',0,0,400000000,740051,'received',400000000,740051,NULL,0,NULL,NULL,'{"on_hand":5000000,"demand":400000000,"safety_stock":0,"open_orders":[],"days":[740051],"needs":[395000000],"due":740051,"rule_quantity":395000000,"damped":false,"sized_quantity":395000000,"loads":[400000000],"covers":[[3,395000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":true}}',740051,400000000,740049,NULL,0,NULL,7000000,740055,2,NULL);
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
INSERT INTO "plans" VALUES(1,2,1,740041,2,'[[740121,300000000,740119]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(2,4,1,740041,1,'[[740044,100000000,740043],[740051,400000000,740050]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(3,5,1,740041,2,'[[740044,130000000,740042]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(4,5,2,740042,2,NULL,0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(5,4,3,740043,1,'[[740051,400000000,740050]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(6,3,5,740045,3,'[[740059,190000000,740059]]',1,190000000,1.0,NULL,'stock counted: 620; 5 transferred from main to norr; PL-000001 returned: 5');
INSERT INTO "plans" VALUES(7,4,10,740050,1,NULL,0,0,0.0,NULL,NULL);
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
	lines_late INTEGER NOT NULL, deliveries BIGINT DEFAULT '0' NOT NULL, delivery_cost BIGINT DEFAULT '0' NOT NULL, discount BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT pk_postings PRIMARY KEY (id), 
	CONSTRAINT fk_postings_project_id FOREIGN KEY(project_id) REFERENCES projects (id), 
	CONSTRAINT fk_postings_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_postings_terms_id FOREIGN KEY(terms_id) REFERENCES terms (id)
);
INSERT INTO "postings" VALUES(1,3,740041,NULL,3,1,30000000,800000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(2,5,740042,1,2,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(3,3,740041,NULL,3,0,0,0,800000000,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(4,5,740042,1,2,2,40000000,130000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(5,5,740043,1,2,0,-55314534,0,0,0,0,0,0,0,-55314534,0);
INSERT INTO "postings" VALUES(6,4,740043,1,1,0,55314534,0,0,0,0,0,0,0,55314534,0);
INSERT INTO "postings" VALUES(7,4,740043,1,1,1,20000000,100000000,0,0,0,0,0,0,0,700000000);
INSERT INTO "postings" VALUES(8,3,740045,NULL,3,0,0,-5000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(9,4,740044,1,1,0,0,0,5000000,0,95000000,1,0,0,0,0);
INSERT INTO "postings" VALUES(10,5,740044,1,2,0,0,0,130000000,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(11,3,740045,NULL,3,0,0,0,-690000000,0,500000000,1,0,0,0,0);
INSERT INTO "postings" VALUES(12,6,740045,NULL,3,0,0,0,5000000,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(13,4,740050,1,1,0,0,0,0,0,0,0,0,1,0,0);
INSERT INTO "postings" VALUES(14,4,740050,1,1,1,19750000,395000000,0,0,0,0,0,0,0,2765000000);
INSERT INTO "postings" VALUES(15,4,740050,NULL,1,0,250000,5000000,0,0,0,0,0,0,0,35000000);
INSERT INTO "postings" VALUES(16,5,740049,1,2,0,0,0,-130000000,0,130000000,1,0,0,0,0);
INSERT INTO "postings" VALUES(17,4,740051,1,1,0,0,0,395000000,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(18,4,740051,NULL,1,0,0,0,5000000,0,0,0,0,0,0,0);
CREATE TABLE projects (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	location_id INTEGER NOT NULL, 
	ends INTEGER, schedule_ends INTEGER, 
	CONSTRAINT pk_projects PRIMARY KEY (id), 
	CONSTRAINT fk_projects_location_id FOREIGN KEY(location_id) REFERENCES locations (id), 
	CONSTRAINT uq_projects_key UNIQUE ("key")
);
INSERT INTO "projects" VALUES(1,'Skolan','skolan',2,NULL,740065);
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
INSERT INTO "runs" VALUES(1,740041,'ok','hand','2026-12-21T04:45:09+00:00','2026-12-21T04:45:09+00:00',5,1,0,0,740040,'0','0',NULL);
INSERT INTO "runs" VALUES(2,740042,'ok','hand','2026-12-21T04:45:09+00:00','2026-12-21T04:45:10+00:00',2,2,0,0,740041,'3000','5',NULL);
INSERT INTO "runs" VALUES(3,740043,'ok','hand','2026-12-21T04:45:10+00:00','2026-12-21T04:45:10+00:00',1,1,0,0,740042,'13000','6',NULL);
INSERT INTO "runs" VALUES(4,740044,'ok','hand','2026-12-21T04:45:10+00:00','2026-12-21T04:45:10+00:00',0,0,0,0,740043,'2000','5',NULL);
INSERT INTO "runs" VALUES(5,740045,'ok','hand','2026-12-21T04:45:10+00:00','2026-12-21T04:45:10+00:00',4,0,1,190000000,740044,'0','323',NULL);
INSERT INTO "runs" VALUES(6,740046,'ok','hand','2026-12-21T04:45:10+00:00','2026-12-21T04:45:10+00:00',2,0,0,0,740045,'0','318',NULL);
INSERT INTO "runs" VALUES(7,740047,'ok','hand','2026-12-21T04:45:10+00:00','2026-12-21T04:45:10+00:00',0,0,0,0,740046,'0','318',NULL);
INSERT INTO "runs" VALUES(8,740048,'ok','hand','2026-12-21T04:45:10+00:00','2026-12-21T04:45:10+00:00',0,0,0,0,740047,'0','318',NULL);
INSERT INTO "runs" VALUES(9,740049,'ok','hand','2026-12-21T04:45:10+00:00','2026-12-21T04:45:10+00:00',0,0,0,0,740048,'0','318',NULL);
INSERT INTO "runs" VALUES(10,740050,'ok','hand','2026-12-21T04:45:10+00:00','2026-12-21T04:45:10+00:00',2,1,0,0,740049,'0','26',NULL);
INSERT INTO "runs" VALUES(11,740051,'ok','hand','2026-12-21T04:45:10+00:00','2026-12-21T04:45:10+00:00',0,0,0,0,740050,'2000','26',NULL);
INSERT INTO "runs" VALUES(12,740052,'ok','hand','2026-12-21T04:45:10+00:00','2026-12-21T04:45:10+00:00',1,0,0,0,740051,'0','2043',NULL);
CREATE TABLE schedules (
	id INTEGER NOT NULL, 
	project_id INTEGER NOT NULL, 
	fingerprint TEXT NOT NULL, 
	status_date INTEGER, 
	saved TEXT, 
	day INTEGER NOT NULL, 
	entered_by TEXT NOT NULL, 
	entered_at TEXT NOT NULL, 
	CONSTRAINT pk_schedules PRIMARY KEY (id), 
	CONSTRAINT fk_schedules_project_id FOREIGN KEY(project_id) REFERENCES projects (id)
);
INSERT INTO "schedules" VALUES(1,1,'3d86033315c4cfdf719b9351b757df37',NULL,NULL,740041,'tester','2026-12-21T04:45:09+00:00');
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
INSERT INTO "settings" VALUES(20,'company_address','');
INSERT INTO "settings" VALUES(21,'currency','');
INSERT INTO "settings" VALUES(22,'date_order','');
INSERT INTO "settings" VALUES(23,'decimal','');
INSERT INTO "settings" VALUES(24,'web_url','http://127.0.0.1:8000');
INSERT INTO "settings" VALUES(25,'report_folder','');
INSERT INTO "settings" VALUES(26,'mail_to','');
INSERT INTO "settings" VALUES(27,'mail_from','');
INSERT INTO "settings" VALUES(28,'smtp_host','');
INSERT INTO "settings" VALUES(29,'smtp_port','587');
INSERT INTO "settings" VALUES(30,'smtp_security','starttls');
INSERT INTO "settings" VALUES(31,'smtp_user','');
INSERT INTO "settings" VALUES(32,'timezone','UTC');
INSERT INTO "settings" VALUES(33,'company_name','Bygg');
CREATE TABLE sources (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	options TEXT NOT NULL, 
	CONSTRAINT pk_sources PRIMARY KEY (id), 
	CONSTRAINT uq_sources_key_kind UNIQUE ("key", kind)
);
INSERT INTO "sources" VALUES(1,'erp','erp','demands','{"new_items": false, "skip_bad": null}');
CREATE TABLE "stock_facts" (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	day INTEGER NOT NULL, 
	quantity BIGINT NOT NULL, 
	at TEXT, 
	carried BIGINT, 
	source_id INTEGER, 
	CONSTRAINT pk_stock_facts PRIMARY KEY (id), 
	CONSTRAINT fk_stock_facts_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_stock_facts_source_id FOREIGN KEY(source_id) REFERENCES sources (id)
);
INSERT INTO "stock_facts" VALUES(1,3,'count',740045,620000000,'start',NULL,NULL);
INSERT INTO "stock_facts" VALUES(2,3,'transfer',740045,-5000000,NULL,NULL,NULL);
INSERT INTO "stock_facts" VALUES(3,6,'transfer',740045,5000000,NULL,NULL,NULL);
INSERT INTO "stock_facts" VALUES(4,3,'supplier return',740045,-5000000,NULL,NULL,NULL);
CREATE TABLE "stock_points" (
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
	"plan" TEXT, 
	last_need INTEGER NOT NULL, 
	wake_on INTEGER NOT NULL, 
	planned_in_run BIGINT NOT NULL, 
	wasted BIGINT DEFAULT '0' NOT NULL, planned_for BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT pk_stock_points PRIMARY KEY (id), 
	CONSTRAINT fk_stock_points_item_id FOREIGN KEY(item_id) REFERENCES items (id), 
	CONSTRAINT fk_stock_points_location_id FOREIGN KEY(location_id) REFERENCES locations (id), 
	CONSTRAINT ck_stock_points_stock_not_negative CHECK (on_hand >= 0), 
	CONSTRAINT uq_stock_points_item_id_location_id UNIQUE (item_id, location_id)
);
INSERT INTO "stock_points" VALUES(1,1,1,0,0,740040,0,NULL,1,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(2,2,1,0,0,740040,0,NULL,2,693596,'[[740121,300000000,740119]]',740121,740119,1,0,-174461102410927574);
INSERT INTO "stock_points" VALUES(3,3,1,0,110000000,740045,1,'[[[null,110000000]],[]]',3,740044,'[[740059,190000000,740059]]',740059,740059,6,0,0);
INSERT INTO "stock_points" VALUES(4,1,2,0,405000000,740051,2,'[[[1,400000000],[null,5000000]],[]]',1,693596,NULL,740055,740056,12,0,0);
INSERT INTO "stock_points" VALUES(5,2,2,0,0,740049,2,NULL,2,693596,NULL,693596,3651695,10,0,0);
INSERT INTO "stock_points" VALUES(6,3,2,4,5000000,740045,0,'[[[null,5000000]],[]]',3,693596,NULL,693596,3651695,6,0,0);
CREATE TABLE suppliers (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	delivery_cost BIGINT NOT NULL, 
	free_above BIGINT, 
	delivery_days TEXT, 
	closed_days TEXT, 
	email TEXT, 
	address TEXT, 
	CONSTRAINT pk_suppliers PRIMARY KEY (id), 
	CONSTRAINT uq_suppliers_key UNIQUE ("key")
);
INSERT INTO "suppliers" VALUES(1,'Brädgård','brädgård',90000000,30000000000,'tue,thu','2027-03-18','sales@example.com',NULL);
CREATE TABLE tasks (
	id INTEGER NOT NULL, 
	project_id INTEGER NOT NULL, 
	code TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	name TEXT NOT NULL, 
	start INTEGER NOT NULL, 
	finish INTEGER NOT NULL, 
	has_started BOOLEAN NOT NULL, 
	gone_on INTEGER, 
	CONSTRAINT pk_tasks PRIMARY KEY (id), 
	CONSTRAINT fk_tasks_project_id FOREIGN KEY(project_id) REFERENCES projects (id), 
	CONSTRAINT uq_tasks_project_id_key UNIQUE (project_id, "key")
);
INSERT INTO "tasks" VALUES(1,1,'T1','t1','Väggar',740056,740065,0,NULL);
CREATE TABLE "terms" (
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
	perishable BOOLEAN DEFAULT 0 NOT NULL, 
	delivery_cost BIGINT DEFAULT '0' NOT NULL, 
	supplier_id INTEGER, 
	free_above BIGINT, 
	supplier_days TEXT, 
	price_breaks TEXT, 
	CONSTRAINT pk_terms PRIMARY KEY (id), 
	CONSTRAINT fk_terms_item_id FOREIGN KEY(item_id) REFERENCES items (id), 
	CONSTRAINT fk_terms_supplier_id FOREIGN KEY(supplier_id) REFERENCES suppliers (id)
);
INSERT INTO "terms" VALUES(1,1,693596,NULL,'Brädgård',92000000,20000000,200000000,NULL,365,1,0,10000000,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,1,30000000000,'tue,thu|2027-03-18','[[100000000,85000000]]');
INSERT INTO "terms" VALUES(2,2,693596,NULL,'Brädgård',41000000,20000000,200000000,NULL,365,2,0,NULL,80000000,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,1,30000000000,'tue,thu|2027-03-18',NULL);
INSERT INTO "terms" VALUES(3,3,693596,NULL,'',125000,30000000,200000000,NULL,365,0,0,NULL,NULL,'rsm-guarded',7,NULL,0,0,NULL,0,100000000,NULL,'','tester',0,0,NULL,NULL,NULL,NULL);
CREATE TABLE uploads (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	name TEXT NOT NULL, 
	data BLOB NOT NULL, 
	at TEXT NOT NULL, 
	CONSTRAINT pk_uploads PRIMARY KEY (id), 
	CONSTRAINT fk_uploads_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
CREATE TABLE users (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	role TEXT NOT NULL, 
	projects TEXT NOT NULL, 
	disabled BOOLEAN NOT NULL, 
	password TEXT, 
	last_project_id BIGINT, 
	CONSTRAINT pk_users PRIMARY KEY (id), 
	CONSTRAINT uq_users_key UNIQUE ("key")
);
INSERT INTO "users" VALUES(1,'platschef','platschef','site','[1]',0,NULL,NULL);
CREATE INDEX ix_runs_day ON runs (day);
CREATE INDEX ix_plans_stock_point_id_day ON plans (stock_point_id, day);
CREATE INDEX ix_postings_day ON postings (day);
CREATE INDEX ix_events_stock_point_id ON events (stock_point_id);
CREATE INDEX ix_stock_facts_stock_point_id ON stock_facts (stock_point_id);
CREATE INDEX ix_deliveries_due ON deliveries (due);
CREATE INDEX ix_terms_item_id ON terms (item_id);
CREATE INDEX ix_orders_ordered_on ON orders (ordered_on);
CREATE INDEX ix_orders_stock_point_id_status ON orders (stock_point_id, status);
CREATE INDEX ix_orders_delivery_id ON orders (delivery_id);
CREATE INDEX ix_attempts_digest ON attempts (digest);
CREATE INDEX ix_answers_at ON answers (at);
CREATE INDEX ix_changes_subject ON changes (subject);
CREATE INDEX ix_orders_due ON orders (due);
CREATE INDEX ix_demands_for_planning ON demands (stock_point_id, active, due, id, quantity, project_id, active_from, withdrawn_on, issued, issued_on, on_time);
CREATE INDEX ix_demands_project_id_due ON demands (project_id, due);
CREATE INDEX ix_demands_their_ref ON demands (their_ref) WHERE their_ref IS NOT NULL;
CREATE INDEX ix_demands_task_id ON demands (task_id) WHERE task_id IS NOT NULL;
COMMIT;
