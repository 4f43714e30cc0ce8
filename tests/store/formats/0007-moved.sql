-- A generated company in format 0007, written by release 1.1.0. Never edit it: later releases must open it as it is.
-- Each item has a supplier of its own, and is named for what happened to its first order, which was for 100 and sent:
--   NEITHER, OLDTOLD, NEWTOLD   moved to another delivery; then neither was sent, only the old one, or only the new one
--   DROPPED                     moved, both were sent, and then it was cancelled
--   BACK                        moved, the old delivery was sent, and then it was moved back
--   MOVEDDOUBT, MOVEDASSUMED    moved; the new delivery's mail was never answered, or it was assumed received unsent
--   DOUBTASSUMED                its first mail was never answered, and it was assumed received
--   DOUBTCAME                   raised; that mail was never answered, and all of it was received
--   BREAK                       cut to 90, below its price break
--   JOINED                      an order from add-order joined its delivery
--   NOTHING                     a second order made the freight free, and was closed with nothing
--   RETURNS                     5 went back of a second order, then 5 of the first, then 3 of the second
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
INSERT INTO "books" VALUES(1,740052,740052,2,740051,13,'planner 1.1.0, holidays 0.111','[1150000000000000000000000000000000, 526027397260273972602816000000, 65753424657534246575352000000]',740041);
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
INSERT INTO "deliveries" VALUES(1,1,1,740056,90000000,1100000000,'[]',0,0,'0',1,1,'[[1,100000000]]','2026-12-24T12:15:59+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(2,2,1,740056,90000000,1100000000,'[]',0,0,'0',0,2,'[]','2026-12-24T12:16:03+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(3,3,1,740056,90000000,1100000000,'[]',0,0,'0',1,1,'[[3,100000000]]','2026-12-24T12:16:00+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(4,4,1,740056,90000000,1100000000,'[]',0,0,'0',0,2,'[]','2026-12-24T12:16:03+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(5,5,1,740056,90000000,1100000000,'[[[5,null,5],90000000]]',0,1,'100000',1,2,'[]','2026-12-24T12:16:03+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(6,6,1,740056,90000000,1100000000,'[]',0,0,'0',1,1,'[[6,100000000]]','2026-12-24T12:16:00+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(7,7,1,740044,90000000,1100000000,'[]',0,0,'0',1,1,'[[7,100000000]]','2026-12-24T12:16:00+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(8,8,1,740044,90000000,1100000000,'[[[8,null,8],90000000]]',0,1,'100000',1,0,NULL,NULL,NULL,'2026-12-24T12:16:01+00:00');
INSERT INTO "deliveries" VALUES(9,9,1,740044,90000000,1100000000,'[[[9,null,9],90000000]]',0,1,'105000',0,2,'[[9,105000000]]',NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(10,10,1,740056,90000000,1100000000,'[[[10,null,10],90000000]]',0,1,'90000',1,1,'[[10,100000000]]','2026-12-24T12:16:02+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(11,11,1,740056,90000000,1100000000,'[[[11,null,11],90000000]]',0,2,'105000',1,1,'[[11,100000000]]','2026-12-24T12:16:02+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(12,12,1,740044,90000000,1100000000,'[[[12,null,12],90000000]]',0,1,'100000',0,1,'[[12,100000000]]','2026-12-24T12:16:02+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(13,13,1,740044,90000000,1100000000,'[[[13,null,13],0]]',0,2,'120000',0,1,'[[13,100000000]]','2026-12-24T12:16:02+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(14,1,1,740058,90000000,1100000000,'[[[1,null,1],90000000]]',0,1,'100000',1,0,NULL,NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(15,2,1,740058,90000000,1100000000,'[[[2,null,2],90000000]]',0,1,'100000',1,0,NULL,NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(16,3,1,740058,90000000,1100000000,'[[[3,null,3],90000000]]',0,1,'100000',0,1,'[[3,100000000]]','2026-12-24T12:16:03+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(17,4,1,740058,90000000,1100000000,'[]',0,0,'0',1,1,'[[4,100000000]]','2026-12-24T12:16:03+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(18,5,1,740058,90000000,1100000000,'[]',0,0,'0',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(19,6,1,740058,90000000,1100000000,'[[[6,null,6],90000000]]',0,1,'100000',1,0,NULL,NULL,NULL,'2026-12-24T12:16:04+00:00');
INSERT INTO "deliveries" VALUES(20,7,1,740045,90000000,1100000000,'[[[7,null,7],90000000]]',0,1,'100000',1,0,NULL,NULL,NULL,NULL);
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
	CONSTRAINT fk_demands_project_id FOREIGN KEY(project_id) REFERENCES projects (id), 
	CONSTRAINT fk_demands_source_id FOREIGN KEY(source_id) REFERENCES sources (id), 
	CONSTRAINT ck_demands_issued_once CHECK (quantity > 0 AND issued >= 0 AND issued <= quantity), 
	CONSTRAINT fk_demands_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT uq_demands_ref_revision UNIQUE (ref, revision), 
	CONSTRAINT fk_demands_task_id FOREIGN KEY(task_id) REFERENCES tasks (id)
);
INSERT INTO "demands" VALUES(1,'PD-000001',1,1,NULL,100000000,740056,NULL,0,0,0,740041,740041,740041,'buyer','2026-12-24T12:15:56+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(2,'PD-000002',1,2,NULL,100000000,740056,NULL,0,0,0,740041,740041,740041,'buyer','2026-12-24T12:15:56+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(3,'PD-000003',1,3,NULL,100000000,740056,NULL,0,0,0,740041,740041,740041,'buyer','2026-12-24T12:15:56+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(4,'PD-000004',1,4,NULL,100000000,740056,NULL,0,0,0,740041,740041,740041,'buyer','2026-12-24T12:15:56+00:00',0,740041,0,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(5,'PD-000005',1,5,NULL,100000000,740056,NULL,0,0,0,740041,740041,740041,'buyer','2026-12-24T12:15:57+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(6,'PD-000006',1,6,NULL,100000000,740056,NULL,0,0,0,740041,740041,740041,'buyer','2026-12-24T12:15:57+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(7,'PD-000007',1,7,NULL,100000000,740044,NULL,0,0,0,740041,740041,740041,'buyer','2026-12-24T12:15:57+00:00',0,NULL,0,100000000,740045,0,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(8,'PD-000008',1,8,NULL,100000000,740044,NULL,0,0,0,740041,740041,740041,'buyer','2026-12-24T12:15:57+00:00',0,NULL,0,100000000,740044,1,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(9,'PD-000009',1,9,NULL,100000000,740044,NULL,0,0,0,740041,740041,740041,'buyer','2026-12-24T12:15:57+00:00',0,NULL,0,100000000,740044,1,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(10,'PD-000010',1,10,NULL,100000000,740056,NULL,0,0,0,740041,740041,740041,'buyer','2026-12-24T12:15:58+00:00',0,740041,0,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(11,'PD-000011',1,11,NULL,100000000,740056,NULL,0,0,0,740041,740041,740041,'buyer','2026-12-24T12:15:58+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(12,'PD-000012',1,12,NULL,100000000,740044,NULL,0,0,0,740041,740041,740041,'buyer','2026-12-24T12:15:58+00:00',0,NULL,0,100000000,740044,1,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(13,'PD-000013',1,13,NULL,100000000,740044,NULL,0,0,0,740041,740041,740041,'buyer','2026-12-24T12:15:58+00:00',0,NULL,0,100000000,740044,1,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(14,'PD-000004',2,4,NULL,100000000,740056,NULL,0,1,0,740041,740041,740041,'buyer','2026-12-24T12:16:03+00:00',1,NULL,0,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(15,'PD-000010',2,10,NULL,90000000,740056,NULL,0,0,0,740041,740041,740041,'buyer','2026-12-24T12:16:05+00:00',1,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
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
INSERT INTO "events" VALUES(1,NULL,NULL,740041,'setting changed: workdays','buyer','2026-12-24T12:15:55+00:00',0);
INSERT INTO "events" VALUES(2,1,1,740041,'Purchase order DL-000001 placed by hand','buyer','2026-12-24T12:15:59+00:00',1);
INSERT INTO "events" VALUES(3,2,2,740041,'Purchase order DL-000002 placed by hand','buyer','2026-12-24T12:15:59+00:00',1);
INSERT INTO "events" VALUES(4,3,3,740041,'Purchase order DL-000003 placed by hand','buyer','2026-12-24T12:16:00+00:00',1);
INSERT INTO "events" VALUES(5,4,4,740041,'Purchase order DL-000004 placed by hand','buyer','2026-12-24T12:16:00+00:00',1);
INSERT INTO "events" VALUES(6,5,5,740041,'Purchase order DL-000005 placed by hand','buyer','2026-12-24T12:16:00+00:00',1);
INSERT INTO "events" VALUES(7,6,6,740041,'Purchase order DL-000006 placed by hand','buyer','2026-12-24T12:16:00+00:00',1);
INSERT INTO "events" VALUES(8,7,7,740041,'Purchase order DL-000007 placed by hand','buyer','2026-12-24T12:16:00+00:00',1);
INSERT INTO "events" VALUES(9,9,9,740041,'Purchase order DL-000009 placed by hand','buyer','2026-12-24T12:16:02+00:00',1);
INSERT INTO "events" VALUES(10,10,10,740041,'Purchase order DL-000010 placed by hand','buyer','2026-12-24T12:16:02+00:00',1);
INSERT INTO "events" VALUES(11,11,11,740041,'Purchase order DL-000011 placed by hand','buyer','2026-12-24T12:16:02+00:00',1);
INSERT INTO "events" VALUES(12,12,12,740041,'Purchase order DL-000012 placed by hand','buyer','2026-12-24T12:16:02+00:00',1);
INSERT INTO "events" VALUES(13,13,13,740041,'Purchase order DL-000013 placed by hand','buyer','2026-12-24T12:16:02+00:00',1);
INSERT INTO "events" VALUES(14,1,1,740041,'PL-000001 changed from 100 due 2027-03-16 to 100 due 2027-03-18','buyer','2026-12-24T12:16:02+00:00',1);
INSERT INTO "events" VALUES(15,2,2,740041,'PL-000002 changed from 100 due 2027-03-16 to 100 due 2027-03-18','buyer','2026-12-24T12:16:02+00:00',1);
INSERT INTO "events" VALUES(16,3,3,740041,'PL-000003 changed from 100 due 2027-03-16 to 100 due 2027-03-18','buyer','2026-12-24T12:16:02+00:00',1);
INSERT INTO "events" VALUES(17,4,4,740041,'PL-000004 changed from 100 due 2027-03-16 to 100 due 2027-03-18','buyer','2026-12-24T12:16:02+00:00',1);
INSERT INTO "events" VALUES(18,5,5,740041,'PL-000005 changed from 100 due 2027-03-16 to 100 due 2027-03-18','buyer','2026-12-24T12:16:02+00:00',1);
INSERT INTO "events" VALUES(19,6,6,740041,'PL-000006 changed from 100 due 2027-03-16 to 100 due 2027-03-18','buyer','2026-12-24T12:16:03+00:00',1);
INSERT INTO "events" VALUES(20,3,3,740041,'Purchase order DL-000016 placed by hand','buyer','2026-12-24T12:16:03+00:00',1);
INSERT INTO "events" VALUES(21,4,4,740041,'Purchase order DL-000017 placed by hand','buyer','2026-12-24T12:16:03+00:00',1);
INSERT INTO "events" VALUES(22,4,4,740041,'PL-000004 cancelled','buyer','2026-12-24T12:16:03+00:00',1);
INSERT INTO "events" VALUES(23,5,5,740041,'PL-000005 changed from 100 due 2027-03-18 to 100 due 2027-03-16','buyer','2026-12-24T12:16:03+00:00',1);
INSERT INTO "events" VALUES(24,7,7,740041,'PL-000007 changed from 100 due 2027-03-04 to 100 due 2027-03-05','buyer','2026-12-24T12:16:04+00:00',1);
INSERT INTO "events" VALUES(25,9,9,740041,'PL-000009 changed from 100 due 2027-03-04 to 105 due 2027-03-04','buyer','2026-12-24T12:16:04+00:00',1);
INSERT INTO "events" VALUES(26,10,10,740041,'PL-000010 changed from 100 due 2027-03-16 to 90 due 2027-03-16','buyer','2026-12-24T12:16:04+00:00',1);
INSERT INTO "events" VALUES(27,11,14,740041,'PL-000014 entered: 5 due 2027-03-16','buyer','2026-12-24T12:16:05+00:00',1);
INSERT INTO "events" VALUES(28,12,15,740041,'PL-000015 entered: 100 due 2027-03-04','buyer','2026-12-24T12:16:05+00:00',1);
INSERT INTO "events" VALUES(29,13,16,740041,'PL-000016 entered: 20 due 2027-03-04','buyer','2026-12-24T12:16:05+00:00',1);
INSERT INTO "events" VALUES(30,9,9,740044,'PL-000009 received: 105 of 105','buyer','2026-12-24T12:16:05+00:00',1);
INSERT INTO "events" VALUES(31,12,12,740044,'PL-000012 received: 100 of 100','buyer','2026-12-24T12:16:06+00:00',1);
INSERT INTO "events" VALUES(32,12,15,740044,'PL-000015 received: 0 of 100, closed short','buyer','2026-12-24T12:16:06+00:00',1);
INSERT INTO "events" VALUES(33,13,13,740044,'PL-000013 received: 100 of 100','buyer','2026-12-24T12:16:06+00:00',1);
INSERT INTO "events" VALUES(34,13,16,740044,'PL-000016 received: 20 of 20','buyer','2026-12-24T12:16:06+00:00',1);
INSERT INTO "events" VALUES(35,13,16,740044,'PL-000016 returned: 5','buyer','2026-12-24T12:16:06+00:00',1);
INSERT INTO "events" VALUES(36,13,13,740044,'PL-000013 returned: 5','buyer','2026-12-24T12:16:06+00:00',1);
INSERT INTO "events" VALUES(37,13,16,740044,'PL-000016 returned: 3','buyer','2026-12-24T12:16:06+00:00',1);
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
INSERT INTO "items" VALUES(1,'NEITHER','neither','','','neither');
INSERT INTO "items" VALUES(2,'OLDTOLD','oldtold','','','oldtold');
INSERT INTO "items" VALUES(3,'NEWTOLD','newtold','','','newtold');
INSERT INTO "items" VALUES(4,'DROPPED','dropped','','','dropped');
INSERT INTO "items" VALUES(5,'BACK','back','','','back');
INSERT INTO "items" VALUES(6,'MOVEDDOUBT','moveddoubt','','','moveddoubt');
INSERT INTO "items" VALUES(7,'MOVEDASSUMED','movedassumed','','','movedassumed');
INSERT INTO "items" VALUES(8,'DOUBTASSUMED','doubtassumed','','','doubtassumed');
INSERT INTO "items" VALUES(9,'DOUBTCAME','doubtcame','','','doubtcame');
INSERT INTO "items" VALUES(10,'BREAK','break','','','break');
INSERT INTO "items" VALUES(11,'JOINED','joined','','','joined');
INSERT INTO "items" VALUES(12,'NOTHING','nothing','','','nothing');
INSERT INTO "items" VALUES(13,'RETURNS','returns','','','returns');
CREATE TABLE locations (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, address TEXT, 
	CONSTRAINT pk_locations PRIMARY KEY (id), 
	CONSTRAINT uq_locations_key UNIQUE ("key")
);
INSERT INTO "locations" VALUES(1,'main','main',NULL);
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
INSERT INTO "movements" VALUES(1,9,740044,'receipt',105000000,9,NULL,NULL);
INSERT INTO "movements" VALUES(2,12,740044,'receipt',100000000,12,NULL,NULL);
INSERT INTO "movements" VALUES(3,13,740044,'receipt',100000000,13,NULL,NULL);
INSERT INTO "movements" VALUES(4,13,740044,'receipt',20000000,16,NULL,NULL);
INSERT INTO "movements" VALUES(5,13,740044,'supplier return',-5000000,16,NULL,740044);
INSERT INTO "movements" VALUES(6,13,740044,'supplier return',-5000000,13,NULL,740044);
INSERT INTO "movements" VALUES(7,13,740044,'supplier return',-3000000,16,NULL,740044);
INSERT INTO "movements" VALUES(8,7,740045,'assumed receipt',100000000,7,NULL,NULL);
INSERT INTO "movements" VALUES(9,7,740045,'issue',-100000000,NULL,7,NULL);
INSERT INTO "movements" VALUES(10,8,740044,'assumed receipt',100000000,8,NULL,NULL);
INSERT INTO "movements" VALUES(11,8,740044,'issue',-100000000,NULL,8,NULL);
INSERT INTO "movements" VALUES(12,9,740044,'issue',-100000000,NULL,9,NULL);
INSERT INTO "movements" VALUES(13,12,740044,'issue',-100000000,NULL,12,NULL);
INSERT INTO "movements" VALUES(14,13,740044,'issue',-100000000,NULL,13,NULL);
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
	CONSTRAINT fk_orders_run_id FOREIGN KEY(run_id) REFERENCES runs (id), 
	CONSTRAINT ck_orders_quantities CHECK (quantity > 0 AND received >= 0), 
	CONSTRAINT fk_orders_source_id FOREIGN KEY(source_id) REFERENCES sources (id), 
	CONSTRAINT fk_orders_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_orders_terms_id FOREIGN KEY(terms_id) REFERENCES terms (id), 
	CONSTRAINT uq_orders_stock_point_id_sequence UNIQUE (stock_point_id, sequence), 
	CONSTRAINT fk_orders_delivery_id FOREIGN KEY(delivery_id) REFERENCES deliveries (id)
);
INSERT INTO "orders" VALUES(1,1,1,1,1,740041,'[[null,100000000]]',0,0,100000000,740058,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":100000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[100000000],"due":740056,"rule_quantity":100000000,"damped":false,"sized_quantity":100000000,"loads":[100000000],"covers":[[1,100000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,NULL,14,1);
INSERT INTO "orders" VALUES(2,2,1,2,1,740041,'[[null,100000000]]',0,0,100000000,740058,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":100000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[100000000],"due":740056,"rule_quantity":100000000,"damped":false,"sized_quantity":100000000,"loads":[100000000],"covers":[[2,100000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,NULL,15,2);
INSERT INTO "orders" VALUES(3,3,1,3,1,740041,'[[null,100000000]]',0,0,100000000,740058,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":100000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[100000000],"due":740056,"rule_quantity":100000000,"damped":false,"sized_quantity":100000000,"loads":[100000000],"covers":[[3,100000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,NULL,16,16);
INSERT INTO "orders" VALUES(4,4,1,4,1,740041,'[[null,100000000]]',0,0,100000000,740058,'cancelled',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":100000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[100000000],"due":740056,"rule_quantity":100000000,"damped":false,"sized_quantity":100000000,"loads":[100000000],"covers":[[4,100000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,NULL,17,17);
INSERT INTO "orders" VALUES(5,5,1,5,1,740041,'[[null,100000000]]',0,0,100000000,740056,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":100000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[100000000],"due":740056,"rule_quantity":100000000,"damped":false,"sized_quantity":100000000,"loads":[100000000],"covers":[[5,100000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,NULL,5,5);
INSERT INTO "orders" VALUES(6,6,1,6,1,740041,'[[null,100000000]]',0,0,100000000,740058,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":100000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[100000000],"due":740056,"rule_quantity":100000000,"damped":false,"sized_quantity":100000000,"loads":[100000000],"covers":[[6,100000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,NULL,19,6);
INSERT INTO "orders" VALUES(7,7,1,7,1,740041,'[[null,100000000]]',0,0,100000000,740045,'received',100000000,740045,NULL,0,NULL,NULL,'{"on_hand":0,"demand":100000000,"safety_stock":0,"open_orders":[],"days":[740044],"needs":[100000000],"due":740044,"rule_quantity":100000000,"damped":false,"sized_quantity":100000000,"loads":[100000000],"covers":[[7,100000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',740045,100000000,740040,NULL,0,NULL,0,NULL,20,7);
INSERT INTO "orders" VALUES(8,8,1,8,1,740041,'[[null,100000000]]',0,0,100000000,740044,'received',100000000,740044,NULL,0,NULL,NULL,'{"on_hand":0,"demand":100000000,"safety_stock":0,"open_orders":[],"days":[740044],"needs":[100000000],"due":740044,"rule_quantity":100000000,"damped":false,"sized_quantity":100000000,"loads":[100000000],"covers":[[8,100000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',740044,100000000,740040,NULL,0,NULL,0,NULL,8,NULL);
INSERT INTO "orders" VALUES(9,9,1,9,1,740041,'[[null,100000000]]',0,0,105000000,740044,'received',105000000,740044,'[[740044,105000000,740044]]',1,NULL,NULL,'{"on_hand":0,"demand":100000000,"safety_stock":0,"open_orders":[],"days":[740044],"needs":[100000000],"due":740044,"rule_quantity":100000000,"damped":false,"sized_quantity":100000000,"loads":[100000000],"covers":[[9,100000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,NULL,9,9);
INSERT INTO "orders" VALUES(10,10,1,10,1,740041,'[[null,100000000]]',0,0,90000000,740056,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":100000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[100000000],"due":740056,"rule_quantity":100000000,"damped":false,"sized_quantity":100000000,"loads":[100000000],"covers":[[10,100000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,NULL,10,10);
INSERT INTO "orders" VALUES(11,11,1,11,1,740041,'[[null,100000000]]',0,0,100000000,740056,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":100000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[100000000],"due":740056,"rule_quantity":100000000,"damped":false,"sized_quantity":100000000,"loads":[100000000],"covers":[[11,100000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,NULL,11,11);
INSERT INTO "orders" VALUES(12,12,1,12,1,740041,'[[null,100000000]]',0,0,100000000,740044,'received',100000000,740044,'[[740044,100000000,740044]]',1,NULL,NULL,'{"on_hand":0,"demand":100000000,"safety_stock":0,"open_orders":[],"days":[740044],"needs":[100000000],"due":740044,"rule_quantity":100000000,"damped":false,"sized_quantity":100000000,"loads":[100000000],"covers":[[12,100000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,NULL,12,12);
INSERT INTO "orders" VALUES(13,13,1,13,1,740041,'[[null,100000000]]',0,0,100000000,740044,'received',100000000,740044,'[[740044,100000000,740044]]',1,NULL,NULL,'{"on_hand":0,"demand":100000000,"safety_stock":0,"open_orders":[],"days":[740044],"needs":[100000000],"due":740044,"rule_quantity":100000000,"damped":false,"sized_quantity":100000000,"loads":[100000000],"covers":[[13,100000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,5000000,NULL,0,NULL,13,13);
INSERT INTO "orders" VALUES(14,11,2,11,NULL,740041,'[[null,5000000]]',0,0,5000000,740056,'open',0,NULL,NULL,0,'PHONE-1',NULL,NULL,NULL,0,740040,NULL,0,NULL,0,NULL,11,0);
INSERT INTO "orders" VALUES(15,12,2,12,NULL,740041,'[[null,100000000]]',0,0,100000000,740044,'closed',0,NULL,NULL,1,NULL,NULL,NULL,NULL,0,740040,NULL,0,NULL,0,NULL,12,0);
INSERT INTO "orders" VALUES(16,13,2,13,NULL,740041,'[[null,20000000]]',0,0,20000000,740044,'received',20000000,740044,'[[740044,20000000,740044]]',1,NULL,NULL,NULL,NULL,0,740040,NULL,8000000,NULL,0,NULL,13,0);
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
INSERT INTO "postings" VALUES(1,1,740041,NULL,1,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(2,2,740041,NULL,2,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(3,3,740041,NULL,3,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(4,4,740041,NULL,4,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(5,5,740041,NULL,5,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(6,6,740041,NULL,6,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(7,7,740041,NULL,7,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(8,8,740041,NULL,8,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(9,9,740041,NULL,9,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(10,10,740041,NULL,10,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(11,11,740041,NULL,11,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(12,12,740041,NULL,12,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(13,13,740041,NULL,13,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(14,1,740041,NULL,1,1,10000000,100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(15,2,740041,NULL,2,1,10000000,100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(16,3,740041,NULL,3,1,10000000,100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(17,4,740041,NULL,4,1,10000000,100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(18,5,740041,NULL,5,1,10000000,100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(19,6,740041,NULL,6,1,10000000,100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(20,7,740041,NULL,7,1,10000000,100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(21,8,740041,NULL,8,1,10000000,100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(22,9,740041,NULL,9,1,10000000,100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(23,10,740041,NULL,10,1,10000000,100000000,0,0,0,0,0,0,0,200000000);
INSERT INTO "postings" VALUES(24,11,740041,NULL,11,1,10000000,100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(25,12,740041,NULL,12,1,10000000,100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(26,13,740041,NULL,13,1,10000000,100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(27,1,740041,NULL,1,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(28,1,740041,NULL,1,0,-90000000,0,0,0,0,0,0,-1,-90000000,0);
INSERT INTO "postings" VALUES(29,2,740041,NULL,2,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(30,2,740041,NULL,2,0,-90000000,0,0,0,0,0,0,-1,-90000000,0);
INSERT INTO "postings" VALUES(31,3,740041,NULL,3,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(32,3,740041,NULL,3,0,-90000000,0,0,0,0,0,0,-1,-90000000,0);
INSERT INTO "postings" VALUES(33,4,740041,NULL,4,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(34,4,740041,NULL,4,0,-90000000,0,0,0,0,0,0,-1,-90000000,0);
INSERT INTO "postings" VALUES(35,5,740041,NULL,5,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(36,5,740041,NULL,5,0,-90000000,0,0,0,0,0,0,-1,-90000000,0);
INSERT INTO "postings" VALUES(37,6,740041,NULL,6,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(38,6,740041,NULL,6,0,-90000000,0,0,0,0,0,0,-1,-90000000,0);
INSERT INTO "postings" VALUES(39,4,740041,NULL,4,0,-90000000,0,0,0,0,0,0,-1,-90000000,0);
INSERT INTO "postings" VALUES(40,4,740041,NULL,4,0,0,-100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(41,5,740041,NULL,5,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(42,5,740041,NULL,5,0,-90000000,0,0,0,0,0,0,-1,-90000000,0);
INSERT INTO "postings" VALUES(43,7,740041,NULL,7,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(44,7,740041,NULL,7,0,-90000000,0,0,0,0,0,0,-1,-90000000,0);
INSERT INTO "postings" VALUES(45,9,740041,NULL,9,0,0,5000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(46,10,740041,NULL,10,0,0,-10000000,0,0,0,0,0,0,0,-200000000);
INSERT INTO "postings" VALUES(47,11,740041,NULL,11,1,10000000,5000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(48,12,740041,NULL,12,0,-90000000,0,0,0,0,0,0,0,-90000000,0);
INSERT INTO "postings" VALUES(49,12,740041,NULL,12,1,10000000,100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(50,13,740041,NULL,13,0,-90000000,0,0,0,0,0,0,0,-90000000,0);
INSERT INTO "postings" VALUES(51,13,740041,NULL,13,1,10000000,20000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(52,12,740044,NULL,12,0,90000000,0,0,0,0,0,0,0,90000000,0);
INSERT INTO "postings" VALUES(53,12,740044,NULL,12,0,0,-100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(54,13,740044,NULL,13,0,0,-5000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(55,13,740044,NULL,13,0,0,-5000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(56,13,740044,NULL,13,0,0,-3000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(57,7,740044,NULL,7,0,0,0,0,100000000,0,1,1,0,0,0);
INSERT INTO "postings" VALUES(58,7,740045,NULL,7,0,0,0,0,-100000000,100000000,0,0,0,0,0);
INSERT INTO "postings" VALUES(59,8,740044,NULL,8,0,0,0,0,0,100000000,1,0,0,0,0);
INSERT INTO "postings" VALUES(60,9,740044,NULL,9,0,0,0,5000000,0,100000000,1,0,0,0,0);
INSERT INTO "postings" VALUES(61,12,740044,NULL,12,0,0,0,0,0,100000000,1,0,0,0,0);
INSERT INTO "postings" VALUES(62,13,740044,NULL,13,0,0,0,7000000,0,100000000,1,0,0,0,0);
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
INSERT INTO "runs" VALUES(1,740041,'ok','hand','2026-12-24T12:15:58+00:00','2026-12-24T12:15:59+00:00',13,13,0,0,740040,'0','0',NULL);
INSERT INTO "runs" VALUES(2,740052,'ok','hand','2026-12-24T12:16:06+00:00','2026-12-24T12:16:06+00:00',13,0,0,0,740051,'115000','53',NULL);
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
CREATE TABLE settings (
	id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT pk_settings PRIMARY KEY (id), 
	CONSTRAINT uq_settings_key UNIQUE ("key")
);
INSERT INTO "settings" VALUES(1,'timezone','Etc/UTC');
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
INSERT INTO "settings" VALUES(21,'currency','');
INSERT INTO "settings" VALUES(22,'date_order','');
INSERT INTO "settings" VALUES(23,'decimal','');
INSERT INTO "settings" VALUES(24,'web_url','http://127.0.0.1:8000');
INSERT INTO "settings" VALUES(25,'report_folder','');
INSERT INTO "settings" VALUES(26,'mail_to','');
INSERT INTO "settings" VALUES(30,'smtp_security','starttls');
INSERT INTO "settings" VALUES(31,'company_name','Builders');
INSERT INTO "settings" VALUES(32,'company_address','1 Yard Lane');
INSERT INTO "settings" VALUES(33,'workdays','mon-sun');
INSERT INTO "settings" VALUES(34,'mail_from','planner@example.com');
INSERT INTO "settings" VALUES(35,'smtp_host','');
INSERT INTO "settings" VALUES(36,'smtp_port','587');
INSERT INTO "settings" VALUES(37,'smtp_user','');
CREATE TABLE sources (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	options TEXT NOT NULL, 
	CONSTRAINT pk_sources PRIMARY KEY (id), 
	CONSTRAINT uq_sources_key_kind UNIQUE ("key", kind)
);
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
INSERT INTO "stock_facts" VALUES(1,13,'supplier return',740044,-5000000,NULL,NULL,NULL);
INSERT INTO "stock_facts" VALUES(2,13,'supplier return',740044,-5000000,NULL,NULL,NULL);
INSERT INTO "stock_facts" VALUES(3,13,'supplier return',740044,-3000000,NULL,NULL,NULL);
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
	CONSTRAINT fk_stock_points_location_id FOREIGN KEY(location_id) REFERENCES locations (id), 
	CONSTRAINT ck_stock_points_stock_not_negative CHECK (on_hand >= 0), 
	CONSTRAINT uq_stock_points_item_id_location_id UNIQUE (item_id, location_id), 
	CONSTRAINT fk_stock_points_item_id FOREIGN KEY(item_id) REFERENCES items (id)
);
INSERT INTO "stock_points" VALUES(1,1,1,0,0,740051,1,NULL,1,693596,NULL,740056,740057,2,0,0);
INSERT INTO "stock_points" VALUES(2,2,1,0,0,740051,1,NULL,2,693596,NULL,740056,740057,2,0,0);
INSERT INTO "stock_points" VALUES(3,3,1,0,0,740051,1,NULL,3,693596,NULL,740056,740057,2,0,0);
INSERT INTO "stock_points" VALUES(4,4,1,0,0,740051,1,NULL,4,693596,NULL,693596,3651695,2,0,0);
INSERT INTO "stock_points" VALUES(5,5,1,0,0,740051,1,NULL,5,693596,NULL,740056,740057,2,0,0);
INSERT INTO "stock_points" VALUES(6,6,1,0,0,740051,1,NULL,6,693596,NULL,740056,740057,2,0,0);
INSERT INTO "stock_points" VALUES(7,7,1,0,0,740051,1,NULL,7,693596,NULL,693596,3651695,2,0,0);
INSERT INTO "stock_points" VALUES(8,8,1,0,0,740051,1,NULL,8,693596,NULL,693596,3651695,2,0,0);
INSERT INTO "stock_points" VALUES(9,9,1,0,5000000,740051,1,'[[[null,5000000]],[]]',9,693596,NULL,693596,3651695,2,0,0);
INSERT INTO "stock_points" VALUES(10,10,1,0,0,740051,1,NULL,10,693596,NULL,740056,740057,2,0,0);
INSERT INTO "stock_points" VALUES(11,11,1,0,0,740051,2,NULL,11,693596,NULL,740056,740057,2,0,0);
INSERT INTO "stock_points" VALUES(12,12,1,0,0,740051,2,NULL,12,693596,NULL,693596,3651695,2,0,0);
INSERT INTO "stock_points" VALUES(13,13,1,0,7000000,740051,2,'[[[null,7000000]],[]]',13,693596,NULL,693596,3651695,2,0,0);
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
INSERT INTO "suppliers" VALUES(1,'Neither','neither',90000000,1100000000,NULL,NULL,'orders@example.com',NULL);
INSERT INTO "suppliers" VALUES(2,'Oldtold','oldtold',90000000,1100000000,NULL,NULL,'orders@example.com',NULL);
INSERT INTO "suppliers" VALUES(3,'Newtold','newtold',90000000,1100000000,NULL,NULL,'orders@example.com',NULL);
INSERT INTO "suppliers" VALUES(4,'Dropped','dropped',90000000,1100000000,NULL,NULL,'orders@example.com',NULL);
INSERT INTO "suppliers" VALUES(5,'Back','back',90000000,1100000000,NULL,NULL,'orders@example.com',NULL);
INSERT INTO "suppliers" VALUES(6,'Moveddoubt','moveddoubt',90000000,1100000000,NULL,NULL,'orders@example.com',NULL);
INSERT INTO "suppliers" VALUES(7,'Movedassumed','movedassumed',90000000,1100000000,NULL,NULL,'orders@example.com',NULL);
INSERT INTO "suppliers" VALUES(8,'Doubtassumed','doubtassumed',90000000,1100000000,NULL,NULL,'orders@example.com',NULL);
INSERT INTO "suppliers" VALUES(9,'Doubtcame','doubtcame',90000000,1100000000,NULL,NULL,'orders@example.com',NULL);
INSERT INTO "suppliers" VALUES(10,'Break','break',90000000,1100000000,NULL,NULL,'orders@example.com',NULL);
INSERT INTO "suppliers" VALUES(11,'Joined','joined',90000000,1100000000,NULL,NULL,'orders@example.com',NULL);
INSERT INTO "suppliers" VALUES(12,'Nothing','nothing',90000000,1100000000,NULL,NULL,'orders@example.com',NULL);
INSERT INTO "suppliers" VALUES(13,'Returns','returns',90000000,1100000000,NULL,NULL,'orders@example.com',NULL);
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
INSERT INTO "terms" VALUES(1,1,693596,NULL,'Neither',10000000,10000000,200000000,NULL,365,15,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','buyer',0,90000000,1,1100000000,NULL,NULL);
INSERT INTO "terms" VALUES(2,2,693596,NULL,'Oldtold',10000000,10000000,200000000,NULL,365,15,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','buyer',0,90000000,2,1100000000,NULL,NULL);
INSERT INTO "terms" VALUES(3,3,693596,NULL,'Newtold',10000000,10000000,200000000,NULL,365,15,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','buyer',0,90000000,3,1100000000,NULL,NULL);
INSERT INTO "terms" VALUES(4,4,693596,NULL,'Dropped',10000000,10000000,200000000,NULL,365,15,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','buyer',0,90000000,4,1100000000,NULL,NULL);
INSERT INTO "terms" VALUES(5,5,693596,NULL,'Back',10000000,10000000,200000000,NULL,365,15,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','buyer',0,90000000,5,1100000000,NULL,NULL);
INSERT INTO "terms" VALUES(6,6,693596,NULL,'Moveddoubt',10000000,10000000,200000000,NULL,365,15,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','buyer',0,90000000,6,1100000000,NULL,NULL);
INSERT INTO "terms" VALUES(7,7,693596,NULL,'Movedassumed',10000000,10000000,200000000,NULL,365,3,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','buyer',0,90000000,7,1100000000,NULL,NULL);
INSERT INTO "terms" VALUES(8,8,693596,NULL,'Doubtassumed',10000000,10000000,200000000,NULL,365,3,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','buyer',0,90000000,8,1100000000,NULL,NULL);
INSERT INTO "terms" VALUES(9,9,693596,NULL,'Doubtcame',10000000,10000000,200000000,NULL,365,3,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','buyer',0,90000000,9,1100000000,NULL,NULL);
INSERT INTO "terms" VALUES(10,10,693596,NULL,'Break',10000000,10000000,200000000,NULL,365,15,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','buyer',0,90000000,10,1100000000,NULL,'[[100000000,8000000]]');
INSERT INTO "terms" VALUES(11,11,693596,NULL,'Joined',10000000,10000000,200000000,NULL,365,15,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','buyer',0,90000000,11,1100000000,NULL,NULL);
INSERT INTO "terms" VALUES(12,12,693596,NULL,'Nothing',10000000,10000000,200000000,NULL,365,3,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','buyer',0,90000000,12,1100000000,NULL,NULL);
INSERT INTO "terms" VALUES(13,13,693596,NULL,'Returns',10000000,10000000,200000000,NULL,365,3,0,NULL,NULL,'lfl',7,NULL,0,0,NULL,0,0,NULL,'rule','buyer',0,90000000,13,1100000000,NULL,NULL);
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
